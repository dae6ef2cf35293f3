// The access matrix: roles against index patterns. The table is one stop for the Tab key, and the arrow keys move in it.

import { button, type Child, code, codeList, countOf, element, fill, list, prose, sentence } from "../ui/dom.js";
import type { Matrix, MatrixRow } from "../worker/matrix.js";
import type { Cell, EntrySummary, Extent } from "../worker/matrix-cells.js";
import { type Actions, badge, placeButton, type Rendered } from "./view.js";

const MEANINGS = {
  read: "search or get documents",
  write: "add, change or delete documents",
  manage: "delete or close the index, or change its settings or aliases",
  other: "run only other actions, such as reading mappings or statistics",
};

const STEPS = new Map([
  ["ArrowLeft", [0, -1]],
  ["ArrowRight", [0, 1]],
  ["ArrowUp", [-1, 0]],
  ["ArrowDown", [1, 0]],
]);

export function renderMatrix(matrix: Matrix, actions: Actions): Rendered {
  const { rows, columns, roleCount, columnCount, isOfCatalog } = matrix;
  const what = isOfCatalog ? countOf(columns.length, "index", "indices") : countOf(columns.length, "index pattern");
  const word = roleCount === 0 ? "No roles" : countOf(roleCount, "role");
  const verdict = { tone: "plain", word, message: `what each role allows by itself, on ${what}` } as const;
  if (rows.length === 0) return { verdict: { ...verdict, message: "none matches the filters" }, content: [] };

  const details = Object.assign(element("div", "box", prose("Select a cell to see the entries behind it.", "muted")), {
    ariaLive: "polite",
  });
  const select = (row: MatrixRow, column: string, cell: Cell | undefined): void => {
    fill(details, cellDetails(row, column, cell, actions));
    details.scrollIntoView({ block: "nearest" });
  };
  const hiddenColumns = columnCount - columns.length;
  const warning = `${countOf(hiddenColumns, "more column is", "more columns are")} not shown. Filter the indices to see them.`;
  return {
    verdict,
    content: [
      hiddenColumns > 0 && element("p", "note warning", warning),
      element("div", "scrollable matrix-box", table(matrix, select)),
      pager(matrix, actions),
      details,
      legend(),
    ],
  };
}

function table({ rows, columns }: Matrix, select: (row: MatrixRow, column: string, cell?: Cell) => void): HTMLElement {
  const header = (scope: string, content: Child): HTMLElement => Object.assign(element("th", "", content), { scope });
  const buttons = rows.map((row) =>
    row.cells.map((cell, position) => cellButton(cell, () => select(row, columns[position], cell))),
  );
  const head = element("tr", "", header("col", "Role"), ...columns.map((column) => header("col", code(column))));
  const body = rows.map(({ role }, position) =>
    element("tr", "", header("row", code(role)), ...buttons[position].map((each) => element("td", "", each))),
  );
  const made = element("table", "matrix", element("thead", "", head), element("tbody", "", ...body));
  made.ariaLabel = "Access matrix";
  moveWithArrows(buttons);
  return made;
}

function cellButton(cell: Cell | undefined, select: () => void): HTMLButtonElement {
  if (!cell) return Object.assign(button("cell none", "–", select), { ariaLabel: "no access" });
  const { abilities, extent, documents, fields } = cell;
  const isPartial = extent === "some";
  const labels = abilities.map(({ name, extent: own }) => (own === "some" && !isPartial ? `${name} (some)` : name));
  const marks = [isPartial && mark("some"), restrictionMark("DLS", documents), restrictionMark("FLS", fields)];
  const content = element("span", "", element("span", "label", labels.join(", ") || "other"), " ", ...marks);
  return button(`cell ${abilities.at(-1)?.name ?? "other"}${isPartial ? " partial" : ""}`, content, select);
}

function restrictionMark(name: string, extent: Extent | undefined): Child {
  return extent && mark(extent === "all" ? name : `${name} on some`);
}

function mark(text: string): HTMLElement {
  return element("span", "mark", text, " ");
}

function moveWithArrows(buttons: readonly HTMLButtonElement[][]): void {
  let current = buttons[0][0];
  for (const [row, cells] of buttons.entries()) {
    for (const [column, cell] of cells.entries()) {
      cell.tabIndex = cell === current ? 0 : -1;
      cell.addEventListener("focus", () => {
        current.tabIndex = -1;
        current = cell;
        cell.tabIndex = 0;
      });
      cell.addEventListener("keydown", (event) => {
        const step = STEPS.get(event.key);
        if (!step) return;
        event.preventDefault();
        buttons[row + step[0]]?.[column + step[1]]?.focus();
      });
    }
  }
}

function cellDetails(row: MatrixRow, column: string, cell: Cell | undefined, actions: Actions): HTMLElement {
  const onSome = (extent: Extent): string =>
    extent === "some" ? " (on only some of these indices, or for some users)" : "";
  const abilities = cell?.abilities.map(({ name, extent }) => MEANINGS[name] + onSome(extent)).join("; ");
  const summary = cell ? `may ${abilities || MEANINGS.other + onSome(cell.extent)}` : "may do nothing";
  const isIndirect = cell?.entries.length === 0;
  return element(
    "div",
    "stack tight",
    element("p", "", prose(`On \`${column}\`, the role \`${row.role}\` ${summary}. `), placeButton(row.place, actions)),
    isIndirect && prose("No entry names it. The access comes through an alias or a data stream.", "muted"),
    list(cell?.entries ?? [], (entry) => entryItem(entry, actions), "notes"),
  );
}

function entryItem({ privileges, patterns, remarks, place }: EntrySummary, actions: Actions): HTMLElement {
  const parts = [codeList(privileges), " on ", codeList(patterns), " ", placeButton(place, actions)];
  return element("li", "note plain", ...parts, ...remarks.map((remark) => sentence(remark, "help")));
}

function pager({ page, pageCount }: Matrix, { updateForm }: Actions): Child {
  const turn = (label: string, target: number): HTMLElement => {
    const made = button("", label, () => updateForm({ page: String(target) }));
    return Object.assign(made, { disabled: target < 0 || target >= pageCount });
  };
  const position = element("span", "muted", `Page ${page + 1} of ${pageCount}`);
  return (
    pageCount > 1 &&
    element("div", "buttons start", turn("Previous roles", page - 1), turn("Next roles", page + 1), position)
  );
}

function legend(): HTMLElement {
  const item = (sign: HTMLElement, meaning: string): HTMLElement => element("li", "", sign, sentence(meaning));
  return element(
    "ul",
    "legend",
    ...Object.entries(MEANINGS).map(([name, meaning]) => item(badge(name, name), meaning)),
    item(mark("DLS"), "document-level security: a query limits the documents"),
    item(mark("FLS"), "field-level security: fields are hidden or masked"),
    item(mark("some"), "only some of the indices, or only for some users"),
  );
}
