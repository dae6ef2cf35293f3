// Counts what was compared, and collects what differs.

export class Report {
  counts = new Map();
  failures = [];

  count(what) {
    this.counts.set(what, (this.counts.get(what) ?? 0) + 1);
  }

  fail(what, ...details) {
    this.failures.push([what, ...details.map((each) => `    ${String(each).slice(0, 420)}`)].join("\n"));
  }

  print(title) {
    console.log(`\n${title}`);
    for (const what of [...this.counts.keys()].sort())
      console.log(`${String(this.counts.get(what)).padStart(7)}  ${what}`);
    for (const failure of this.failures) console.log(`FAILED ${failure}`);
    console.log(`${String(this.failures.length).padStart(7)}  failures`);
  }
}
