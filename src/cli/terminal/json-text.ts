function isPlainObject(value: unknown): value is object {
  return Object.getPrototypeOf(value ?? 0) === Object.prototype;
}

function wholeText(value: unknown, indent: string): string {
  return (JSON.stringify(value, null, 2) ?? "null").replaceAll("\n", `\n${indent}`);
}

/** What `JSON.stringify(value, null, 2)` gives, with each item of a list as a piece of its own. */
export function* jsonPieces(value: unknown, indent = ""): Iterable<string> {
  const inner = `${indent}  `;
  const entries = isPlainObject(value)
    ? Object.entries(value).filter(([, part]) => part !== undefined)
    : [];
  if (entries.length > 0) {
    for (const [index, [key, part]] of entries.entries()) {
      yield `${index ? "," : "{"}\n${inner}${JSON.stringify(key)}: `;
      yield* jsonPieces(part, inner);
    }
    yield `\n${indent}}`;
  } else if (Array.isArray(value) && value.length > 0) {
    for (const [index, item] of value.entries())
      yield `${index ? "," : "["}\n${inner}${wholeText(item, inner)}`;
    yield `\n${indent}]`;
  } else yield wholeText(value, indent);
}
