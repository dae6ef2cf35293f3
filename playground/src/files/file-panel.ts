// The policy's files: their tabs, the editor, and the buttons that add, rename, remove and download them. It knows
// which edits exist nowhere else, and asks before any is lost.

import type { Place } from "../../../compiler/index.js";
import { Editor } from "../editor/editor.js";
import { confirmLoss, labelled, paragraph, showDialog } from "../ui/dialog.js";
import { byId, codeList, element, onClick } from "../ui/dom.js";
import { Tabs } from "../ui/tabs.js";
import { CATALOG_FILE, changedNames, type Files, textOf } from "../workspace.js";
import { download } from "./download.js";

/** With more files than this, as on a phone, a menu takes the place of the tabs. */
const MAX_TABS = 8;
const MAX_NAME_LENGTH = 200;

export class FilePanel {
  readonly editor: Editor;

  readonly #menu = byId("file-menu", HTMLSelectElement);
  readonly #tabs: Tabs<string>;
  /** The files as they were opened or last downloaded. */
  #saved: Files = {};

  constructor(onChange: () => void) {
    const host = byId("editor", HTMLElement);
    this.editor = new Editor(host, () => {
      this.#markEdited();
      onChange();
    });
    this.#tabs = new Tabs(byId("file-tabs", HTMLElement), host, (name) => this.#show(name));
    this.#menu.addEventListener("change", () => this.#show(this.#menu.value));
    onClick("new-file", () => this.#create());
    onClick("rename-file", () => this.#rename());
    onClick("remove-file", () => this.#remove());
    onClick("download-file", () => this.#download({ [this.editor.current]: this.editor.files[this.editor.current] }));
    onClick("download-all", () => this.#downloadAll());
    onClick("catalog", () => this.#showCatalog());
    addEventListener("beforeunload", (event) => {
      if (this.#unsavedNames().length > 0) event.preventDefault();
    });
  }

  open(files: Files): void {
    this.#saved = files;
    this.editor.open(files);
    this.#listFiles();
  }

  write(files: Files): void {
    this.editor.write(files);
    this.#listFiles();
  }

  /** Asks first if a file of the same name has another text. */
  async add(files: Files): Promise<void> {
    const present = this.editor.files;
    const replaced = Object.keys(files).filter((name) => (textOf(present, name) ?? files[name]) !== files[name]);
    if (replaced.length > 0) {
      const content = [element("p", "", "The page already has ", codeList(replaced), ", with another text.")];
      const question = { title: "Replace the open file?", content, choices: ["Replace"], isDestructive: true };
      if (!(await showDialog(question))) return;
    }
    this.write(files);
  }

  reveal(place: Place): void {
    this.editor.reveal(place);
    this.#selectCurrent();
  }

  /** Whether other files may take the place of these. */
  async mayDiscard(): Promise<boolean> {
    const names = this.#unsavedNames();
    if (names.length === 0) return true;
    const content = [element("p", "", "You have not downloaded your edits to ", codeList(names), ".")];
    const choices = ["Discard the edits", "Download them first"];
    const choice = await showDialog({ title: "Discard your edits?", content, choices, isDestructive: true });
    return choice === choices[1] ? this.#downloadAll() : choice !== undefined;
  }

  #unsavedNames(): string[] {
    return changedNames(this.#saved, this.editor.files);
  }

  #show(name: string): void {
    this.editor.show(name);
    this.#selectCurrent();
  }

  #selectCurrent(): void {
    this.#tabs.select(this.editor.current);
    this.#menu.value = this.editor.current;
  }

  #listFiles(): void {
    const { names } = this.editor;
    const hasMany = names.length > MAX_TABS;
    byId("file-bar", HTMLElement).classList.toggle("has-many-files", hasMany);
    this.#tabs.setTabs(hasMany ? [] : names);
    this.#menu.replaceChildren();
    for (const name of names) this.#menu.append(new Option(name, name));
    byId("remove-file", HTMLButtonElement).disabled = names.length === 1;
    this.#selectCurrent();
    this.#markEdited();
  }

  #markEdited(): void {
    const unsaved = new Set(this.#unsavedNames());
    this.#tabs.mark((name) => unsaved.has(name));
  }

  async #create(): Promise<void> {
    const name = await this.#askForName("Add a file", "Add", "");
    if (name === undefined) return;
    this.write({ [name]: "" });
    this.reveal({ file: name, line: 1, column: 1 });
  }

  async #rename(): Promise<void> {
    const name = await this.#askForName("Rename the file", "Rename", this.editor.current);
    if (name === undefined) return;
    this.editor.renameCurrent(name);
    this.#listFiles();
  }

  async #askForName(title: string, choice: string, oldName: string): Promise<string | undefined> {
    const input = Object.assign(element("input", ""), { value: oldName, maxLength: MAX_NAME_LENGTH });
    const problem = (): string | undefined => {
      const name = input.value.trim();
      if (name === "" || name.endsWith("/")) return "enter a name, such as `roles.yml`";
      return name !== oldName && this.editor.names.includes(name) ? `there is already a file \`${name}\`` : undefined;
    };
    const advice = paragraph(
      "As on a server, the name says what a file holds: `roles.yml`, `role_mapping.yml`, `sg_roles.yml`.",
    );
    const content = [labelled("File name", input), advice];
    return (await showDialog({ title, content, choices: [choice], problem })) && input.value.trim();
  }

  async #remove(): Promise<void> {
    const message = `\`${this.editor.current}\` and any edits to it will be gone from this page. No file on your disk changes.`;
    if (!(await confirmLoss("Remove the file?", message, "Remove"))) return;
    this.editor.removeCurrent();
    this.#listFiles();
  }

  async #download(files: Files, saved: Files = { ...this.#saved, ...files }): Promise<boolean> {
    if (!(await download(files))) return false;
    this.#saved = saved;
    this.#markEdited();
    return true;
  }

  #downloadAll(): Promise<boolean> {
    const { files } = this.editor;
    return this.#download(files, files);
  }

  async #showCatalog(): Promise<void> {
    if (this.editor.names.includes(CATALOG_FILE)) return this.reveal({ file: CATALOG_FILE, line: 1, column: 1 });
    const text = Object.assign(element("textarea", ""), { rows: 8 });
    const content = [
      paragraph(
        "A catalog lists your cluster's indices, aliases and data streams, so that the answers can follow aliases and wildcards. Paste it here, or open it as a file.",
      ),
      labelled("The response of `GET _resolve/index/*?expand_wildcards=all`", text),
    ];
    const problem = (): string | undefined => (text.value.trim() === "" ? "paste the response first" : undefined);
    if (await showDialog({ title: "Add a catalog", content, choices: ["Add"], problem })) {
      this.write({ [CATALOG_FILE]: text.value });
    }
  }
}
