// Loaded ahead of the command, it makes the test's pipes pass for a terminal.

process.stdout.isTTY = true;
process.stderr.isTTY = true;
