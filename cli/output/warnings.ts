export function printWarnings(warnings: Iterable<string>): void {
  for (const warning of warnings) process.stderr.write(`warning: ${warning}\n`);
}
