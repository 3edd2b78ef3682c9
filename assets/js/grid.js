// The editable grid of the Denominators page. Each column is one key of the address, with commas between its figures.
window.wt = window.wt || {};
wt.actions = wt.actions || {};

(() => {
  const cells = (key) => [...document.querySelectorAll(key ? `.grid [data-key="${key}"]` : ".grid input")];
  const inGrid = (event) => event.target.matches?.(".grid input");

  /** A figure as a spreadsheet of any language writes it, or NaN. An optional cell left empty is 0. */
  function read(cell, text = cell.value) {
    let digits = text.replace(/[\s'’]/g, "");
    if (!digits) return "optional" in cell.dataset ? 0 : NaN;
    const grouped = digits.match(/^[1-9]\d{0,2}([,.])\d{3}(?:\1\d{3})*(?:(?!\1)[,.]\d+)?$/);
    if (grouped && !("rate" in cell.dataset)) digits = digits.replaceAll(grouped[1], "");
    return /^(\d+[,.]?\d*|[,.]\d+)$/.test(digits) ? Number(digits.replace(",", ".")) : NaN;
  }

  function write(cell, value) {
    cell.shown = value;
    cell.fault = "";
    // Three decimals would read back as thousands, so such a figure gets a fourth.
    const decimals = /\.\d{3}$/.test(value) && !("rate" in cell.dataset) ? 4 : 0;
    const options = { minimumFractionDigits: decimals, maximumFractionDigits: 12, useGrouping: !("rate" in cell.dataset) };
    cell.value = !value && "optional" in cell.dataset ? "" : value.toLocaleString("en-GB", options);
    cell.classList.toggle("edited", value !== Number(cell.dataset.own));
  }

  /** Each sentence goes in a row under its cell: the browser's own, and the one that the server sent. */
  function showFaults() {
    const sent = document.querySelector("[data-fault]");
    for (const cell of cells()) {
      const place = `${cell.dataset.key} ${cell.dataset.group}`;
      const sentence = cell.fault || (sent?.dataset.fault === place ? sent.textContent : "");
      if (sentence === (cell.note?.textContent ?? "")) continue;
      cell.note?.remove();
      cell.note = null;
      cell.ariaInvalid = sentence ? "true" : null;
      cell.removeAttribute("aria-describedby");
      if (!sentence) continue;
      const row = cell.closest("tr");
      const id = `fault-${place.replace(" ", "-")}`;
      cell.note = wt.element("tr", { className: "fault" });
      Object.assign(cell.note.insertCell(), { colSpan: row.cells.length }).append(
        wt.element("p", { id, className: "notice", role: "alert", textContent: sentence }),
      );
      cell.setAttribute("aria-describedby", id);
      row.after(cell.note);
    }
  }

  /** Show the address's figures. A cell is left alone unless its own figure has changed, since it may be in use. */
  function fill() {
    const state = wt.address.params();
    for (const cell of cells()) {
      const given = Number(state.get(cell.dataset.key)?.split(",")[cell.dataset.group] ?? NaN);
      const value = Number.isFinite(given) ? given : Number(cell.dataset.own);
      if (value !== cell.shown) write(cell, value);
    }
    showFaults();
  }

  /** Put the changed cells into the address. One that cannot be read stays as typed, and keeps its last figure. */
  function commit(changed) {
    for (const cell of changed) {
      const value = read(cell);
      const largest = Number(cell.closest(".grid").dataset.largest);
      if (value <= largest) write(cell, value);
      else if (!cell.value.trim()) cell.fault = `${cell.ariaLabel}: a figure is needed here.`;
      else cell.fault = `${cell.ariaLabel}: “${cell.value.slice(0, 20)}” is not a number from 0 to ${largest.toLocaleString("en-GB")}.`;
    }
    const state = wt.address.params();
    const changes = {};
    for (const key of new Set(changed.map((cell) => cell.dataset.key))) {
      const column = cells(key);
      const own = column.every((cell) => cell.shown === Number(cell.dataset.own));
      const figures = own ? null : column.map((cell) => cell.shown).join();
      if (figures !== state.get(key)) changes[key] = figures;
    }
    showFaults();
    if (Object.keys(changes).length) wt.address.set(changes);
  }

  /** A block from a spreadsheet fills down and across from the cell, less any row of headings. */
  function paste(event) {
    const start = event.target;
    const lines = event.clipboardData.getData("text").replace(/[\r\n]+$/, "").split(/\r\n|\r|\n/).map((line) => line.split("\t"));
    if (lines.length === 1 && lines[0].length === 1) return;
    event.preventDefault();
    if (lines.length > 1 && lines[0].every((text) => /\p{L}{2}/u.test(text))) lines.shift();
    const across = (cell) => [...cell.closest("tr").querySelectorAll("input")];
    const left = across(start).indexOf(start);
    let rows = cells(start.dataset.key).slice(start.dataset.group).map((cell) => across(cell).slice(left));
    // The services lie in one row, which a column fills as well.
    if (cells(start.dataset.key).length === 1 && lines.length > 1) rows = rows[0].map((cell) => [cell]);
    const width = Math.max(...lines.map((line) => line.length));
    if (lines.length > rows.length || width > rows[0].length) {
      const [pasted, room, unit] = lines.length > rows.length ? [lines.length, rows.length, "rows"] : [width, rows[0].length, "columns"];
      start.fault = `Nothing was pasted: you copied ${pasted} ${unit}, and there is room for ${room} from here. Leave out any totals and ages.`;
      return showFaults();
    }
    commit(lines.flatMap((line, row) => line.map((text, column) => Object.assign(rows[row][column], { value: text.trim() }))));
  }

  function move(event) {
    const cell = event.target;
    if (event.key === "Escape") {
      write(cell, cell.shown);
      return showFaults();
    }
    const step = { ArrowUp: -1, ArrowDown: 1, Enter: event.shiftKey ? -1 : 1 }[event.key];
    const next = step && cells(cell.dataset.key)[Number(cell.dataset.group) + step];
    if (!next) return;
    event.preventDefault();
    next.focus();
  }

  document.addEventListener("change", (event) => inGrid(event) && commit([event.target]));
  document.addEventListener("paste", (event) => inGrid(event) && paste(event));
  document.addEventListener("keydown", (event) => inGrid(event) && move(event));
  document.addEventListener("focusin", (event) => inGrid(event) && event.target.select());
  // The body's state is written whenever the address changes or a reply is painted.
  new MutationObserver(fill).observe(document.body, { attributeFilter: ["data-state"] });

  wt.actions.resetGrid = (button) => {
    for (const cell of cells()) write(cell, Number(cell.dataset.own));
    wt.actions.drop(button);
  };
})();
