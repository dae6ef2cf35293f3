// Starts the page, and opens what it is given: a share link, the command line's policy, a scenario or the user's files.

import { Engine } from "./engine.js";
import { onDrop, onPick } from "./files/open-files.js";
import openedPolicy from "./opened-policy.js";
import { Playground } from "./playground.js";
import { SCENARIOS, type Scenario } from "./scenarios.js";
import { forgetLink, readLink, share } from "./share.js";
import { paragraph, showDialog, showError } from "./ui/dialog.js";
import { byId, codeList, element, fill, onClick, prose } from "./ui/dom.js";
import type { PickedFile, ReadFiles } from "./worker/picked-files.js";
import { CATALOG_FILE, type Workspace, withCatalog } from "./workspace.js";

const OWN_HINT = "Describe a user and ask a question, or edit a file and see under Changes who gains or loses access.";
const LINK_HINT = "This policy came in a link: ask about it or edit it, and the sender sees nothing of what you do.";

interface Start extends Scenario {
  readonly skipped?: ReadFiles["skipped"];
}

const playground = new Playground();
/** For reading files and links, which must not be cut short by a question. */
const reader = new Engine();
const menu = byId("scenario", HTMLSelectElement);
const picker = byId("file-picker", HTMLInputElement);

/** What the menu offers. The user's own policies join it as they are opened. */
const starts: Start[] = [];
let openPosition = "";

function addToMenu(start: Start): void {
  const earlier = starts.findIndex(({ title }) => title === start.title);
  if (earlier >= 0) starts[earlier] = start;
  else menu.append(new Option(start.title, String(starts.push(start) - 1)));
}

function open(start: Start): void {
  addToMenu(start);
  openPosition = String(starts.indexOf(start));
  menu.value = openPosition;
  fill(byId("hint", HTMLElement), prose(start.hint));
  playground.open(start.workspace, start.skipped);
}

/** Resolves to false if the user keeps their edits instead. */
async function switchTo(start: Start): Promise<boolean> {
  const isAgreed = await playground.files.mayDiscard();
  if (isAgreed) open(start);
  else menu.value = openPosition;
  return isAgreed;
}

function ownPolicy(title: string, { files, skipped }: ReadFiles, options: Workspace["options"] = {}): Start {
  return { title, hint: OWN_HINT, skipped, workspace: { files, original: files, options, view: "ask" } };
}

function fromCommandLine(): Start | undefined {
  if (openedPolicy === null) return undefined;
  const { name, files, options, catalog, skipped } = openedPolicy;
  const all = withCatalog(files, catalog === null ? undefined : `${JSON.stringify(catalog, null, 2)}\n`);
  return ownPolicy(`Your policy: ${name}`, { files: all, skipped }, options);
}

async function fromLink(): Promise<Start | undefined> {
  const workspace = await readLink(reader);
  return workspace && { title: "A shared policy", hint: LINK_HINT, workspace };
}

async function openFiles(picked: readonly PickedFile[]): Promise<void> {
  const outcome = await reader.run("readPickedFiles", picked);
  if ("error" in outcome) return showError("Cannot open the files", outcome.error);
  const names = Object.keys(outcome.result.files);
  if (names.every((name) => name === CATALOG_FILE)) return playground.add(outcome.result);

  const content = [
    element("p", "", codeList(names)),
    paragraph("Are these a whole policy, or a part of the open one?"),
  ];
  const choices = ["Open as a new policy", "Add to the open policy"];
  const choice = await showDialog({ title: "Open files", content, choices });
  if (choice === choices[1]) await playground.add(outcome.result);
  if (choice === choices[0] && (await switchTo(ownPolicy("Your files", outcome.result)))) forgetLink();
}

menu.addEventListener("change", async () => {
  if (await switchTo(starts[Number(menu.value)])) forgetLink();
});
addEventListener("hashchange", async () => {
  const linked = await fromLink();
  if (linked && !(await switchTo(linked))) forgetLink();
});
onClick("open-files", () => picker.click());
onPick(picker, openFiles);
onDrop(document.body, openFiles, (message) => showError("Cannot open the files", message));
onClick("share", () => share(playground.workspace, reader));
onClick("help", () => {
  showDialog({
    title: "About the playground",
    content: [byId("help-text", HTMLTemplateElement).content.cloneNode(true)],
  });
});

const given = fromCommandLine();
for (const start of given ? [given, ...SCENARIOS] : SCENARIOS) addToMenu(start);
open((await fromLink()) ?? starts[0]);
