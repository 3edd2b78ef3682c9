"""Made-up tables, and the ways to save and read them."""

import csv
import io
import math
import zipfile

import numpy as np
import openpyxl
import pytest

from data.readers import Correction, read_files, read_paths


class Sample:
    """A small abridged population in two years, with helpers that lay it out as files."""

    ages = (0, 1, *range(5, 90, 5))
    labels = ("0", "1-4", *(f"{age}-{age + 4}" for age in range(5, 85, 5)), "85+")
    years = (2019, 2020)
    sexes = ("male", "female")

    def people(self, age):
        return 250_017 - 2_500 * age

    def dead(self, age, sex="male", year=2019):
        rate = 0.02 if age == 0 else 0.0004 + 0.00005 * math.exp(0.09 * (age + 2))
        return round(rate * self.people(age) * (1.3 if sex == "male" else 1) * (1 + (year - 2019) / 10))

    def mx(self, sex="male", year=2019):
        return np.array([self.dead(age, sex, year) / self.people(age) for age in self.ages])

    def long(self, labels=None):
        return [["Year", "Sex", "Age", "Deaths", "Population"]] + [
            [year, sex, label, self.dead(age, sex, year), self.people(age)]
            for year in self.years
            for sex in self.sexes
            for age, label in zip(self.ages, labels or self.labels, strict=True)
        ]

    def by_age(self, headings, *columns):
        return [headings, *map(list, zip(self.labels, *columns, strict=True))]

    def text(self, rows, delimiter=",", encoding="utf-8"):
        out = io.StringIO()
        csv.writer(out, delimiter=delimiter).writerows(rows)
        return out.getvalue().encode(encoding)

    def xlsx(self, sheets):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        out = io.BytesIO()
        book.save(out)
        return out.getvalue()

    def ods(self, rows, extra=""):
        def cell(value):
            if isinstance(value, str):
                text = f"<text:p>{value}</text:p>"
                return f'<table:table-cell office:value-type="string">{text}</table:table-cell>'
            return f'<table:table-cell office:value-type="float" office:value="{value}"/>'

        body = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
        spaces = " ".join(
            f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in ("office", "table", "text")
        )
        content = (
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="Data">{body}{extra}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>"
        )
        kind = "application/vnd.oasis.opendocument.spreadsheet"
        return self.zip({"mimetype": kind, "META-INF/manifest.xml": "<manifest/>", "content.xml": content})

    def zip(self, members):
        out = io.BytesIO()
        with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            for name, content in members.items():
                archive.writestr(name, content)
        return out.getvalue()

    def hmd(self, subject, by_year, name="Nowhere", date="06 Sep 2019"):
        """An HMD file in single ages. Each year has 111 values, the same for both sexes; NaN is missing."""
        lines = [f"{name}, {subject}, \tLast modified: {date};  Methods Protocol: v6 (2017)", ""]
        lines.append("  Year          Age             Female            Male           Total")
        for year, values in by_year.items():
            for age, value in enumerate(np.broadcast_to(values, 111)):
                figure = "." if np.isnan(value) else f"{value:.6f}"
                lines.append(f"  {year!s:<5}{age:>10}{'+' if age == 110 else ' '}" + f"{figure:>16}" * 3)
        return "\n".join([*lines, ""]).encode()

    def read(self, content, name="table.csv", **correction):
        if isinstance(content, list):
            content = self.text(content)
        return read_files([(name, content)], {name: Correction(**correction)})

    def check(self, reading, years=None, sexes=None, rtol=1e-12):
        """Assert that a reading is this population and nothing else."""
        (series,) = reading.checked().series
        assert series.years.tolist() == list(years or self.years)
        assert series.ages.tolist() == list(self.ages)
        assert set(series.deaths) == set(sexes or self.sexes)
        for sex in series.deaths:
            for year in series.years:
                np.testing.assert_allclose(series.rates(year, sex).mx, self.mx(sex, year), rtol=rtol)
        return series


@pytest.fixture(scope="session")
def sample():
    return Sample()


@pytest.fixture(scope="session")
def hmd_reading(shared):
    return read_paths([shared / "hmd"])
