// The form that describes a user and a question.

import type { DecisionRequest, Dialect } from "../../bindings/index.js";

type Control = HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement;

export class RequestForm {
  readonly #form: HTMLFormElement;
  #family = "elasticsearch";

  constructor(form: HTMLFormElement, onChange: () => void) {
    this.#form = form;
    form.addEventListener("submit", (event) => event.preventDefault());
    form.addEventListener("input", () => {
      this.#showWhatApplies();
      onChange();
    });
    this.#showWhatApplies();
  }

  setDialect(dialect: Dialect): void {
    this.#family = dialect === "elasticsearch" ? dialect : "others";
    this.#showWhatApplies();
  }

  /** Throws a `SyntaxError` for metadata or attributes that are not JSON. */
  read(): DecisionRequest {
    const text = (name: string): string | undefined => {
      const control = this.#control(name);
      return control.closest("[hidden]") ? undefined : control.value || undefined;
    };
    const lines = (name: string): string[] | undefined => text(name)?.split("\n").filter(Boolean);
    const list = (name: string): string[] | undefined =>
      text(name)
        ?.split(",")
        .map((item) => item.trim())
        .filter(Boolean);
    const json = (name: string): Record<string, unknown> | undefined => parseJson(name, text(name));
    const realm = text("realm");

    const user = withoutBlanks({
      username: text("username"),
      dn: text("dn"),
      groups: lines("groups"),
      backend_roles: lines("backend_roles"),
      roles: list("roles"),
      realm: realm === undefined ? undefined : { name: realm },
      ip: text("ip"),
      hostname: text("hostname"),
      metadata: json("metadata"),
      attributes: json("attributes"),
    });
    const action = text("action");
    const names = action === undefined ? {} : { indices: list("indices"), fields: list("fields") };
    return withoutBlanks({ user, action, ...names, run_as: text("run_as"), tenant: text("tenant") });
  }

  write({ user, action, indices }: DecisionRequest): void {
    const values = {
      username: user.username,
      dn: user.dn,
      groups: user.groups?.join("\n"),
      backend_roles: user.backend_roles?.join("\n"),
      realm: user.realm?.name,
      ip: user.ip,
      hostname: user.hostname,
      metadata: JSON.stringify(user.metadata),
      action,
      indices: indices?.join(", "),
    };
    this.#form.reset();
    for (const [name, value] of Object.entries(values)) this.#control(name).value = value ?? "";
    this.#showWhatApplies();
  }

  #showWhatApplies(): void {
    const question = this.#control("question").value;
    for (const label of this.#form.querySelectorAll("label")) {
      const { for: family = this.#family, question: wanted = question } = label.dataset;
      label.hidden = family !== this.#family || wanted !== question;
    }
  }

  #control(name: string): Control {
    return this.#form.elements.namedItem(name) as Control;
  }
}

function parseJson(name: string, text: string | undefined): Record<string, unknown> | undefined {
  try {
    return text === undefined ? undefined : JSON.parse(text);
  } catch {
    throw new SyntaxError(`\`${name}\` is not valid JSON`);
  }
}

function withoutBlanks<Values extends object>(values: Values): Values {
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined)) as Values;
}
