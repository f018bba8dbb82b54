{
  const rows = [...document.querySelector(".matrix tbody").rows];
  const cells = document.querySelectorAll(".matrix button");
  const moves = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };
  let tabStop = document.querySelector(".matrix button:not(.proved)") ?? cells[0];
  for (const cell of cells) {
    cell.tabIndex = cell === tabStop ? 0 : -1;
    cell.addEventListener("focus", () => {
      tabStop.tabIndex = -1;
      tabStop = cell;
      cell.tabIndex = 0;
    });
    cell.addEventListener("keydown", (event) => {
      if (!(event.key in moves) || event.altKey) return;
      event.preventDefault();
      const [down, right] = moves[event.key];
      const row = cell.closest("tr").sectionRowIndex;
      const column = cell.closest("td").cellIndex;
      for (let n = 1, place; (place = rows[row + n * down]?.cells[column + n * right]); n++) {
        const next = place.querySelector("button");
        if (next) return next.focus();
      }
    });
  }
}
