// `npm start`: compiles the example policy and asks it a few questions, showing each command as it could be typed.

import { spawnSync } from "node:child_process";

const BYTECODE = "build/example.bin";
const ANN = "--user ann --group cn=ops,ou=groups,dc=example,dc=com";
const SAM = "--user sam --group cn=support,ou=groups,dc=example,dc=com --metadata region=emea";
const SEARCH = "--action indices:data/read/search";

const STEPS = [
  { about: "Compile a policy", status: 0, lines: [`compile examples/policies/elasticsearch -o ${BYTECODE}`] },
  {
    about: "Operations may search the logs",
    status: 0,
    lines: [`check ${BYTECODE} ${ANN}`, `${SEARCH} --index logs-2026`],
  },
  {
    about: "They may not search the payroll",
    status: 1,
    lines: [`check ${BYTECODE} ${ANN}`, `${SEARCH} --index payroll`],
  },
  {
    about: "Support sees the tickets of its own region, without card numbers",
    status: 0,
    lines: [`check ${BYTECODE} ${SAM}`, `${SEARCH} --index tickets-2026 --field subject --field customer.card`],
  },
];

for (const { about, status, lines } of STEPS) {
  console.log(`\n# ${about}\n$ npx rolecast ${lines.join(" \\\n    ")}`);
  const result = spawnSync(process.execPath, ["dist/cli/main.js", ...lines.join(" ").split(" ")], { stdio: "inherit" });
  if (result.status !== status) process.exit(1);
}
console.log("\nNext: npx rolecast --help");
