// A click on the Lexis diagram picks the generation whose diagonal passes under the pointer.
document.addEventListener("click", (event) => {
  const chart = event.target.closest?.('[data-panel="cohort-lexis"]');
  const area = chart?.querySelector(".nsewdrag")?.getBoundingClientRect();
  if (!area) return;
  const across = (event.clientX - area.left) / area.width;
  const up = (area.bottom - event.clientY) / area.height;
  if (Math.min(across, up) < 0 || Math.max(across, up) > 1) return;
  const { xaxis, yaxis, meta } = chart.content.figure.layout;
  const at = ({ range: [low, high] }, share) => Math.round(low + share * (high - low));
  const [first, last] = meta.cohorts;
  wt.address.set({ cohort: Math.min(Math.max(at(xaxis, across) - at(yaxis, up), first), last) });
});
