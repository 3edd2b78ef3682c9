// Playing the years through, and presenting with the keyboard.
window.wt = window.wt || {};
wt.actions = wt.actions || {};

wt.classroom = (() => {
  const YEAR_TAKES = 750;
  let playing = 0;
  const presenting = () => document.documentElement.classList.contains("present");

  /** Move the year, and say whether there was one to move to. */
  function stepYear(by) {
    const slider = wt.controls.get("year")?.props;
    const year = Number(wt.address.params().get("year") ?? slider?.value) + by;
    if (!slider || year < slider.min || year > slider.max) return false;
    wt.address.set({ year });
    return true;
  }

  function stop() {
    clearInterval(playing);
    playing = 0;
    for (const button of document.querySelectorAll("[data-action=play]")) button.textContent = "Play";
  }

  Object.assign(wt.actions, {
    play(button) {
      if (playing) return stop();
      button.textContent = "Pause";
      wt.address.set({ year: wt.controls.get("year").props.min });
      playing = setInterval(() => wt.panels.current() && !stepYear(1) && stop(), YEAR_TAKES);
    },

    present() {
      wt.address.set({ present: presenting() ? null : 1 });
      scrollTo(0, 0);
      if (presenting()) wt.toast("Step with the arrow keys. Esc ends the presentation.");
    },
  });

  document.addEventListener("keydown", (event) => {
    if (!presenting() || event.altKey || event.ctrlKey || event.metaKey) return;
    if (event.key === "Escape") return wt.actions.present();
    // Presenters' clickers send the page keys. The arrows belong to a control that has the focus.
    const inControl = event.target.closest("[data-control], input, .table");
    const by = { PageDown: 1, PageUp: -1, ...(inControl ? {} : { ArrowRight: 1, ArrowLeft: -1 }) }[event.key];
    if (!by) return;
    event.preventDefault();
    const step = document.querySelector(`[data-step="${by}"]`);
    if (step) step.click();
    else stepYear(by);
  });

  return { stop };
})();
