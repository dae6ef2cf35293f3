// Share links. The state is in the address's fragment, which a browser sends to no server.

import type { Engine } from "./engine.js";
import { labelled, paragraph, showDialog, showError } from "./ui/dialog.js";
import { button, element } from "./ui/dom.js";
import type { Workspace } from "./workspace.js";

/** It names the format, so that a later one can be told from it. */
const PREFIX = "#v1=";
const LOOPBACK = /^(?:127\.0\.0\.1|localhost|\[::1\])$/;

export async function share(workspace: Workspace, engine: Engine): Promise<void> {
  const content = [
    paragraph(
      "The link contains the policy: your roles, mappings, user names, catalog and question. Anyone who gets the link can read them, and so can any chat, tracker or browser history that stores it.",
    ),
    paragraph("It leaves out password hashes, values under keys such as `password`, and files that hold no policy."),
  ];
  if (!(await showDialog({ title: "Share this policy?", content, choices: ["Create the link"] }))) return;

  const outcome = await engine.run("encodeLink", workspace);
  if ("error" in outcome) return showError("Cannot create the link", outcome.error);
  history.replaceState(null, "", PREFIX + outcome.result);
  await showLink(location.href);
}

/** Undefined if the address has no link, or one that cannot be opened. The user has then been told why. */
export async function readLink(engine: Engine): Promise<Workspace | undefined> {
  if (!location.hash.startsWith(PREFIX)) return undefined;
  const outcome = await engine.run("decodeLink", location.hash.slice(PREFIX.length));
  if ("result" in outcome) return outcome.result;
  forgetLink();
  showError("Cannot open the link", outcome.error);
  return undefined;
}

/** After any change, the address would share something other than what the page shows. */
export function forgetLink(): void {
  if (location.hash !== "") history.replaceState(null, "", location.pathname + location.search);
}

async function showLink(link: string): Promise<void> {
  const input = Object.assign(element("input", ""), { value: link, readOnly: true });
  input.addEventListener("focus", () => input.select());
  const status = Object.assign(element("span", "muted"), { role: "status" });
  const copy = button("primary", "Copy the link", async () => {
    try {
      await navigator.clipboard.writeText(link);
      status.textContent = "Copied.";
    } catch {
      input.focus();
      status.textContent = "The browser did not allow copying. The link is selected, so copy it from there.";
    }
  });
  const advice = `The link points to your own machine. Others can open it while they run \`rolecast playground --port ${location.port}\`.`;
  const content = [
    labelled("Link", input),
    element("div", "buttons start", copy, status),
    LOOPBACK.test(location.hostname) && paragraph(advice),
  ];
  await showDialog({ title: "Your link", content });
}
