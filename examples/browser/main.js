// Offers a user only the indices that they may search. That is a courtesy and no guard: whoever has the page can read
// the policy and change the script, so the cluster or a gateway must still decide.

import { loadPolicy } from "rolecast";

const INDICES = ["logs-2026", "payroll", "tickets-2026"];

const group = document.querySelector("select");
const output = document.querySelector("output");

function show(policy) {
  const subject = policy.subject({ username: "ann", groups: [group.value], metadata: { region: "emea" } });
  const searchable = INDICES.filter((index) => subject.can("indices:data/read/search", index));
  output.textContent = searchable.join(", ") || "None";
}

try {
  const response = await fetch("policy.bin");
  const policy = loadPolicy(await response.arrayBuffer());
  group.addEventListener("change", () => show(policy));
  show(policy);
} catch (error) {
  output.textContent = `The policy did not load: ${error.message}`;
}
