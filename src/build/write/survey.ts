import { lstatSync, readdirSync } from "node:fs";
import { isOutsideThePlan } from "./claim.ts";

export interface Look {
  size: number;
  mtime: number;
}

export interface Visitor {
  file(path: string, look: Look): void;
  /** A link or a device, neither of which is ever part of a site. */
  alien(path: string): void;
  emptyFolder(path: string): void;
}

/** Finds and looks at everything in a site's folder. */
export function survey(out: string, visitor: Visitor, prefix = ""): void {
  const names = readdirSync(`${out}/${prefix}`);
  if (prefix && names.length === 0) visitor.emptyFolder(prefix);
  for (const name of names) {
    const path = prefix + name;
    if (isOutsideThePlan(path)) continue;
    const stats = lstatSync(`${out}/${path}`);
    if (stats.isDirectory()) survey(out, visitor, `${path}/`);
    else if (stats.isFile()) visitor.file(path, { size: stats.size, mtime: stats.mtimeMs });
    else visitor.alien(path);
  }
}
