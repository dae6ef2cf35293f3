// Counts what was compared, and collects what differs.

export class Report {
  counts = new Map();
  faults = [];

  count(what) {
    this.counts.set(what, (this.counts.get(what) ?? 0) + 1);
  }

  fault(what, ...details) {
    this.faults.push([what, ...details.map((each) => `    ${String(each).slice(0, 420)}`)].join("\n"));
  }

  print(title) {
    console.log(`\n${title}`);
    for (const what of [...this.counts.keys()].sort())
      console.log(`${String(this.counts.get(what)).padStart(7)}  ${what}`);
    for (const fault of this.faults) console.log(`FAULT ${fault}`);
    console.log(`${String(this.faults.length).padStart(7)}  faults`);
  }
}
