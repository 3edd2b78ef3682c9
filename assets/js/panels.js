// Asks the server for the panels that are out of date, nearest the eye first, and paints its answers.
window.wt = window.wt || {};

wt.panels = (() => {
  const QUIET_BEFORE_REST = 450;
  const PATIENCE = 10000;
  // Every change of the query is a turn. A panel is never painted from an earlier turn than it shows.
  let turn = 0;
  let firstTurn = Infinity;
  let settled = 0;
  let asks = 0;
  let quiet = 0;
  const out = { now: 0, later: 0, long: 0, ahead: 0 };
  const asked = {};
  let guess = null;

  const all = () => [...document.querySelectorAll("[data-panel]")];
  const stale = (panel) => (panel.turn ?? 0) < turn && panel.askedAt !== turn;
  const folded = (panel) => panel.closest("details:not([open])");

  function onScreen(panel) {
    // A hidden panel may come back, so it is judged by the place that holds it.
    const place = (panel.hidden ? panel.parentElement : panel).getBoundingClientRect();
    return place.width > 0 && place.bottom > 0 && place.top < innerHeight;
  }

  function send(lane, panels, query = wt.address.query()) {
    if (lane !== "ahead") for (const panel of panels) panel.askedAt = turn;
    asked[lane] = panels;
    const ask = { path: wt.address.path(), query, turn, number: ++asks };
    ask.panels = panels.map((panel) => panel.dataset.panel);
    ask.controls = lane === "now" && settled < turn;
    out[lane] = setTimeout(() => {
      wt.toast("The server does not answer. Trying again…");
      for (const panel of panels) panel.askedAt = null;
      out[lane] = 0;
      pump();
    }, PATIENCE);
    dash_clientside.set_props(`ask-${lane}`, { data: ask });
  }

  function pump() {
    if (turn < firstTurn) return;
    const open = all().filter((panel) => !folded(panel));
    const due = open.filter(stale);
    if (!out.now) {
      const near = due.filter(onScreen);
      if (near.length || settled < turn) send("now", near);
      else if (!quiet && !out.later && due.length) send("later", due);
    }
    const unfinished = open.filter((panel) => panel.unfinished && panel.turn === turn);
    if (!quiet && !out.long && unfinished.length) send("long", unfinished);
    const waiting = out.now || out.later || out.long || due.length || unfinished.length || wt.paint.drawing();
    if (!waiting && !quiet && !out.ahead && (guess = wt.ahead.next())) {
      send("ahead", open.filter(onScreen), guess.query);
      guess.number = asks;
    }
    document.body.classList.toggle("busy", Boolean(out.now));
    document.body.dataset.state = waiting || out.ahead ? "working" : "ready";
  }

  function show(panels, contents, at) {
    for (const panel of panels) {
      const content = contents[panel.dataset.panel];
      if (!content || !panel.isConnected || panel.turn > at) continue;
      panel.turn = at;
      panel.unfinished = "progress" in content;
      wt.paint.panel(panel, content);
    }
    wt.address.relink();
  }

  function showProblems(sentences) {
    const notices = sentences.map((text) => wt.element("p", { className: "notice", textContent: text }));
    document.getElementById("problems").replaceChildren(...notices);
  }

  addEventListener("scroll", pump, { passive: true, capture: true });
  addEventListener("resize", pump);
  document.addEventListener("toggle", pump, true);

  return {
    pump,

    /** Whether the page shows the current query, as far as the eye can see. */
    current: () => settled === turn && !out.now,

    leave() {
      firstTurn = Infinity;
      document.body.dataset.state = "working";
      showProblems([]);
      wt.ahead.forget();
      for (const plot of document.querySelectorAll(".js-plotly-plot")) wt.paint.release(plot);
    },

    enter() {
      firstTurn = turn + 1;
    },

    /** Ask again for every panel. While a slider moves, one request is out and the newest value waits. */
    refresh() {
      turn += 1;
      clearTimeout(quiet);
      quiet = setTimeout(() => {
        quiet = 0;
        pump();
      }, QUIET_BEFORE_REST);
      const early = wt.ahead.panels();
      if (!Object.keys(early).length) return pump();
      // The painter asks for the rest when it has drawn these.
      document.body.dataset.state = "working";
      show(all(), early, turn);
      if (!wt.paint.drawing()) pump();
    },

    answered(lane, reply) {
      clearTimeout(out[lane]);
      out[lane] = 0;
      if (lane === "ahead") {
        if (reply.number === guess?.number) guess.keep(reply.panels);
        return pump();
      }
      const newest = reply.turn === turn;
      if (newest && lane === "now" && settled < turn) {
        settled = turn;
        showProblems(reply.problems);
        wt.address.settle(reply);
        wt.controls.sync(reply.controls || {});
      }
      // The request for the hand's newest position goes out before this answer is drawn.
      const panels = asked[lane];
      if (!newest) pump();
      if (reply.turn >= firstTurn && (newest || lane === "now")) {
        show(panels, reply.panels, reply.turn);
        if (lane === "later" && reply.turn === firstTurn) document.getElementById(location.hash.slice(1))?.scrollIntoView();
      }
      pump();
    },
  };
})();
