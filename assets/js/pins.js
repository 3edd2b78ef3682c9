// Pinned scenarios live in the address. A copy in the browser brings them back on a later visit.
window.wt = window.wt || {};
wt.actions = wt.actions || {};

wt.pins = (() => {
  const MOST = 6;
  const STORED = "wartables.pins.v1";
  const all = () => wt.address.params().getAll("pin");
  const nameOf = (pin) => new URLSearchParams(pin).get("name");

  function save(pins) {
    wt.address.set({ pin: pins });
    try {
      localStorage.setItem(STORED, JSON.stringify(pins));
    } catch {
      // Storage may be switched off. The address still holds the pins.
    }
  }

  function saveWithUndo(pins, message) {
    const before = all();
    save(pins);
    const undo = () => {
      save(before);
      wt.toast("Undone.");
    };
    if (before.length) wt.toast(message, wt.element("button", { textContent: "Undo", onclick: undo }));
  }

  function rename(number, name) {
    const pins = all();
    const pin = new URLSearchParams(pins[number - 1]);
    pin.set("name", name.trim());
    pins[number - 1] = pin.toString();
    save(pins);
  }

  document.addEventListener("change", ({ target }) => {
    if (target.dataset?.rename) rename(Number(target.dataset.rename), target.value);
  });

  Object.assign(wt.actions, {
    pin(button) {
      // The scenario is pinned as the server spells it out, so a change still on its way must land first.
      if (!wt.panels.current()) return void setTimeout(wt.actions.pin, 30, button);
      const pins = all();
      if (pins.length >= MOST) return wt.toast(`${MOST} scenarios are pinned already. Remove one on the Compare page.`);
      const { name: usual, query } = wt.address.war();
      const name = pins.map(nameOf).includes(usual) ? `${usual} (${pins.length + 1})` : usual;
      save([...pins, `${new URLSearchParams({ name })}&${query}`]);
      const field = wt.element("input", { value: name, maxLength: 60, ariaLabel: "Name of this scenario" });
      field.dataset.rename = pins.length + 1;
      const link = wt.element("a", { textContent: `Compare (${pins.length + 1})` });
      link.dataset.href = "compare";
      wt.toast("Pinned as", field, link);
      wt.address.relink();
      field.select();
    },

    "remove-pin"(button) {
      const pins = all();
      const [removed] = pins.splice(button.dataset.number - 1, 1);
      saveWithUndo(pins, `Removed “${nameOf(removed) || "the scenario"}”.`);
    },

    "load-pins"(button) {
      saveWithUndo(button.dataset.pins.split(" "), "Your pins were replaced.");
      scrollTo(0, 0);
    },
  });

  return {
    /** Only a bare address takes the stored pins: a link shows exactly what it holds. */
    restore() {
      try {
        const pins = location.search ? [] : JSON.parse(localStorage.getItem(STORED)) || [];
        if (pins.length) history.replaceState(null, "", `?${new URLSearchParams(pins.map((pin) => ["pin", pin]))}`);
      } catch {
        // Nothing usable is stored.
      }
    },

    opened(file) {
      if (file?.error) wt.toast(file.error);
      if (!file?.pins) return;
      saveWithUndo(file.pins, "Your pins were replaced by those in the file.");
      scrollTo(0, 0);
    },
  };
})();
