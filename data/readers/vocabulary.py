"""The usual names of columns and sexes."""

import re
from dataclasses import dataclass

from data.readers.cells import Cell, fold, parse_period, shown
from data.readers.report import Role
from model.types import Sex


def _words(text: str) -> frozenset[str]:
    return frozenset(fold(word) for word in text.split())


_SEXES: dict[Sex, frozenset[str]] = {
    "male": _words(
        "m h male males man men boys masculine masculin masculino homme hommes hombre hombres varones homens "
        "männer maenner männlich maennlich maschi maschio uomini mannen män menn muži mężczyźni "
        "мужчины чоловіки"
    ),
    "female": _words(
        "f w k female females fem woman women girls feminine féminin femenino feminino femme femmes mujer "
        "mujeres mulheres frauen weiblich femmine femmina donne vrouwen kvinnor kvinner ženy kobiety "
        "женщины жінки"
    ),
    "both": _words(
        "t b both total totals tot all persons combined btsx mf ensemble insgesamt gesamt zusammen totale "
        "totaal totalt ambos celkem ogółem всего"
    ),
}
_SEX_OF = {word: sex for sex, words in _SEXES.items() for word in words}
_TOTAL = re.compile(
    r"\b(sub|grand )?(totals?|totale|totaal|totalt|tot|sum|"
    r"summe|all|insgesamt|gesamt|ensemble|tous|celkem|всего)\b"
)
_NOTE = re.compile(
    r"[#*©]|(sources?|notes?|quelle|fonte|fuente|generated|exported|last|"
    r"copyright|created|printed|downloaded|extracted|published|released|updated|date)\b"
)
_UNKNOWN = re.compile(r"\b(unk|unknown|not (stated|known|specified)|unspecified|inconnu|unbekannt|ns)\b")
_NAMES: dict[Role, str] = {
    "age": "age ages x agex agegroup agegroups agegrp agegp ageclass ageband agerange ageinterval agestart "
    "agegrpstart startage agefrom agelower exactage ageyears alter altersgruppe edad età idade leeftijd "
    "ålder věk wiek возраст вік",
    "age_end": "ageend endage ageto ageupper",
    "width": "ageint width agewidth agegrpspan agespan span interval",
    "year": "year years yr year1 period time timeperiod date refperiod calendaryear jahr année an año anno "
    "ano jaar år rok год рік",
    "year_end": "year2 yearend endyear",
    "sex": "sex gender sexe sexo sesso geschlecht geslacht kön pohlaví płeć пол стать",
    "name": "country countryname region location area geo entity state territory name popname scenario "
    "variant label ltlabel residence ethnicity socdem version refid typelt pays land país paese",
    "measure": "measure indicator variable statistic quantity indicde",
    "value": "value values obsvalue count number",
    "deaths": "deaths death dead died dth décès sterbefälle todesfälle gestorbene tote defunciones muertes "
    "óbitos decessi morti döda zemřelí zgony умершие померлі",
    "exposure": "exposure exposures expos expo exp exposuretorisk personyears pyears py pyrs exposition",
    "population": "population pop popn midyearpopulation populationsize residents inhabitants bevölkerung "
    "bevoelkerung einwohner población popolazione população bevolking befolkning ludność население населення",
    "mx": "mx nmx mxn rate rates deathrate deathrates mortalityrate mortality asdr asmr",
    "qx": "qx nqx qxn q probdeath",
    "lx": "lx survivors",
    "ex": "lifeexpectancy lifexp",
    "ignore": "ax nax tx nlx sx exorig",
}
_ROLE_OF = {word: role for role, words in _NAMES.items() for word in _words(words)}
# In a life table these are its own columns; elsewhere they are the Dx, Ex and Nx of the textbooks.
_SYMBOLS: dict[str, Role] = {
    "dx": "deaths", "d": "deaths", "ex": "exposure", "e": "exposure", "nx": "population", "n": "population",
    "ndx": "deaths", "nnx": "population", "px": "population", "npx": "population",
}  # fmt: skip
_PHRASES: tuple[tuple[Role, str], ...] = (
    ("ignore", r"\b(lower|upper|ci|se|error|flag|status|notes?|id|code|share|cause|infant|crude)\b|standardi"
     r"|probability of surviv|\blived\b|\b(n ?d ?x|n l ?x|nlx|tx)\b"),
    ("qx", r"\bn? ?q ?x\b|probabilit.* (dying|death)|death probabilit|sterbewahrsch|quotient"),
    ("mx", r"\bn? ?m ?x\b|(death|mortality) rates?|\brate\b|sterberate|taux de mortalite"),
    ("lx", r"surviv|uberlebende|\blx\b|left alive"),
    ("ex", r"life expectancy|expectation of life|lebenserwartung|esperance de vie"),
    ("exposure", r"exposure|exposed|person years|at risk"),
    ("january", r"\bpop.*\bjan(uary)?\b|\bjan(uary)?\b.*\bpop"),
    ("deaths", r"\b(deaths?|deces|sterbefalle|gestorbene|defunciones)\b"),
    ("population", r"\b(population|pop|bevolkerung|poblacion)\b"),
    ("age", r"\b(age|alter|edad)\b"),
    ("year", r"\byear\b"),
    ("sex", r"\b(sex|gender)\b"),
    ("name", r"\b(country|region)\b"),
)  # fmt: skip
_FILLERS = _words("number no num of in the sexes sex")
_SCALE = re.compile(
    r"(?:\bper|\bpour|\bje|\bpor|\bx|[×*/]) ?(1(?:[ ,.']?0){2,6})(?!\d)"
    r"|(‰|\bthousands?\b|\b000s?\b(?<!\d[ ,.]000))"
    r"|(%|per ?cent)|\bper (100k)"
)
_DATED = re.compile(r"(?<!\d)(1[5-9]|2[01])\d\d( ?[-/] ?(\d{4}|\d\d))?(?!\d)")


@dataclass(frozen=True)
class Meaning:
    """What a heading or a title says. `exact` is a known name, where others only hold a known word."""

    role: Role | None = None
    sex: Sex | None = None
    period: tuple[int, int] | None = None
    scale: float | None = None
    exact: bool = False
    symbol: str = ""


def meaning(cell: Cell) -> Meaning:
    text = fold(re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", shown(cell))).replace("_", " ")
    if whole := _ROLE_OF.get(re.sub(r"\W", "", text)) if not _SCALE.search(text) else None:
        # Lx may be person-years, or the survivors of a file that capitalises its headings.
        return Meaning(whole, exact=shown(cell) not in ("Lx", "L(x)"))
    scale = None
    if match := _SCALE.search(text):
        digits = re.sub(r"\D", "", match[1] or "")
        scale = float(digits) if digits else 1e3 if match[2] else 1e2 if match[3] else 1e5
        text = text.replace(match[0], " ")
    periods = {parse_period(match[0]) for match in _DATED.finditer(text)}
    period = periods.pop() if len(periods) == 1 else None
    words = re.findall(r"[^\W_]+", re.sub(r"\b([a-z]) ?\(x\)", r"\1x", _DATED.sub(" ", text)))
    # A lone letter is a sex only beside a short name, as in deaths_m.
    marks = [word for word in words if word in _SEX_OF and (len(word) > 1 or len(words) <= 2)]
    sexes = {_SEX_OF[word] for word in marks}
    sexes = sexes - {"both"} or sexes
    sex = sexes.pop() if len(sexes) == 1 else None
    rest = [word for word in words if word not in marks]
    core = "".join(word for word in rest if word not in _FILLERS)
    if core in _SYMBOLS:
        return Meaning(_SYMBOLS[core], sex, period, scale, symbol=core)
    if core in _ROLE_OF:
        return Meaning(_ROLE_OF[core], sex, period, scale, exact=True)
    if not core or (period and core in ("y", "p", "r")):
        return Meaning(None, sex, period, scale, exact=bool(sex or period or scale))
    phrase = " ".join(rest)
    return Meaning(next((role for role, form in _PHRASES if re.search(form, phrase)), None), sex, period, scale)


def parse_sex(cell: Cell) -> Sex | None:
    """The sex in a cell. The codes are ISO 5218's, 1 for males and 2 for females."""
    text = fold(cell)
    codes: dict[str, Sex] = {"1": "male", "2": "female", "3": "both", "mle": "male", "fmle": "female"}
    if code := codes.get(text.removesuffix(".0")):
        return code
    sexes = {_SEX_OF.get(word) for word in re.findall(r"[^\W\d_]+", text) if word not in ("sexes", "and")}
    if sexes == {"male", "female"}:
        return "both"
    return sexes.pop() if len(sexes) == 1 else None


def is_total(cell: Cell) -> bool:
    return bool(_TOTAL.search(fold(cell).replace("_", " ")))


def is_unknown(cell: Cell) -> bool:
    return bool(_UNKNOWN.search(fold(cell).replace("_", " ")))


def is_note(cell: Cell) -> bool:
    """Whether a line is about the table's making, so that a year in it is not the year of its figures."""
    return bool(_NOTE.match(fold(cell)))
