// Sorts and filters the summary.
(() => {
  const table = document.querySelector("table.summary");
  const [search, status, shown] = ["search", "status", "shown"].map((id) => document.getElementById(id));
  const rows = [...table.tBodies[0].rows];
  const texts = rows.map((row) => [...row.cells].map((cell) => cell.textContent).join("\n").toLowerCase());
  const statuses = rows.map((row) => row.querySelector("[data-status]").dataset.status);
  const collator = new Intl.Collator(document.documentElement.lang, { numeric: true });

  function filter() {
    const wanted = search.value.trim().toLowerCase();
    rows.forEach((row, at) => {
      row.hidden = !texts[at].includes(wanted) || !["", statuses[at]].includes(status.value);
    });
    shown.value = `${rows.filter((row) => !row.hidden).length} / ${rows.length}`;
  }

  function sort(head) {
    const cells = rows.map((row) => row.cells[head.cellIndex]);
    const isNumeric = "order" in cells[0].dataset;
    const isRising = head.ariaSort ? head.ariaSort === "descending" : !isNumeric;
    const keyed = cells.map((cell) => [isNumeric ? Number(cell.dataset.order) : cell.textContent, cell.parentNode]);
    keyed.sort(([a], [b]) => (isRising ? 1 : -1) * (isNumeric ? a - b : collator.compare(a, b)));
    for (const other of head.parentNode.cells) other.removeAttribute("aria-sort");
    head.setAttribute("aria-sort", isRising ? "ascending" : "descending");
    table.tBodies[0].replaceChildren();
    for (const [, row] of keyed) table.tBodies[0].append(row);
  }

  for (const head of table.tHead.rows[0].cells) {
    head.tabIndex = 0;
    head.addEventListener("click", () => sort(head));
    head.addEventListener("keydown", (event) => event.key === "Enter" && sort(head));
  }
  search.addEventListener("input", filter);
  status.addEventListener("change", filter);
  filter();
})();
