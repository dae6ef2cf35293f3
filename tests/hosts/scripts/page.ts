// Runs a check in a task of the page's own: code that the test's debugger calls is exempt from the page's policy.

import { checks } from "./checks.js";

globalThis.runCheck = async (name, input) => {
  await new Promise((resolve) => setTimeout(resolve));
  return checks[name](input);
};
