import { expect, test } from "vitest";
import { addPerson, editPerson, removePerson } from "../../../src/curation/people/changes.ts";
import { importPeople } from "../../../src/curation/people/import.ts";
import { linkVariants, suggestVariants } from "../../../src/curation/people/link-names.ts";
import { loadPeople } from "../../../src/store/people.ts";
import { readRecord } from "../../../src/store/record-file.ts";
import { actAs, opened, writePerson } from "../../mail/support.ts";
import { TestArchive } from "../../support/archive.ts";
import { scratchFile } from "../../support/tools.ts";

const ORCID = "0000-0002-1825-0097";

test("a person is added, checked, edited line by line and listed", async () => {
  const archive = await TestArchive.create();
  archive.append("schema/person.yaml", "room: text\n");
  archive.commitAll();
  const flags = ["--family", "Okafor", "--email", "n@example.org", "--short-id", "pok12"];
  await archive.json(
    "people",
    "add",
    "nokafor",
    ...flags,
    "--orcid",
    `https://orcid.org/${ORCID}`,
    "--set",
    "room=007",
  );
  const open = await opened(archive);
  for (const [key, fields, fault] of [
    ["nokafor", {}, "already a person"],
    ["../x", {}, "cannot be a person's key"],
    ["con", {}, "cannot be a person's key"],
    ["b", { orcid: "0000-0002-1825-0098" }, "check digit"],
    ["b", { email: "N@EXAMPLE.org" }, "email: nokafor has this already"],
    ["b", { short_id: "b@example.org" }, "not an ACIS short-id"],
    ["b", { family: undefined }, "Family name is required"],
  ] as const) {
    await expect(addPerson(open, key, { family: "B", ...fields })).rejects.toThrow(fault);
  }
  const file = "records/people/nokafor.yaml";
  const before = `# On leave\n${archive.read(file).replace(ORCID, "0000-0002-1825-0098")}`;
  archive.write(file, before);
  archive.commitAll();
  await expect(editPerson(open, "nokafor", { room: "8" })).rejects.toThrow("ORCID");
  await editPerson(open, "nokafor", { orcid: ORCID });
  expect(archive.read(file)).toBe(before.replace("0098", "0097"));
  expect((await editPerson(open, "nokafor", { orcid: ORCID })).commit).toBeNull();
  expect(await archive.json("people", "list")).toEqual([
    {
      key: "nokafor",
      family: "Okafor",
      email: "n@example.org",
      orcid: ORCID,
      short_id: "pok12",
      role: "user",
      room: "007",
    },
  ]);
});

test("roles govern who may change whom", async () => {
  const archive = await TestArchive.create();
  const open = await opened(archive);
  const first = await addPerson(open, "ada", {
    family: "A",
    email: "ada@example.org",
    role: "admin",
  });
  expect(first.problems[0]?.message).toContain("you are now a user");
  writePerson(archive, "ed", { role: "editor" });
  writePerson(archive, "una");
  archive.commitAll();
  const dryRun = { dryRun: true };
  actAs(archive, "una");
  expect((await editPerson(open, "una", { given: "Una" }, dryRun)).message).toContain("Edit");
  await expect(editPerson(open, "una", { role: "editor" })).rejects.toThrow("Only an admin");
  await expect(addPerson(open, "x", { family: "X", role: "editor" })).rejects.toThrow(
    "Only an admin",
  );
  await expect(editPerson(open, "ed", { given: "E" })).rejects.toThrow("Only an editor");
  await expect(removePerson(open, "ed")).rejects.toThrow("Only an editor");
  actAs(archive, "ed");
  await expect(editPerson(open, "ada", { email: "x@example.org" })).rejects.toThrow(
    "Only an admin",
  );
  await expect(removePerson(open, "ada")).rejects.toThrow("Only an admin");
  await removePerson(open, "una");
  expect(loadPeople(open).people.map(({ key }) => key)).toEqual(["ada", "ed"]);
});

test("an untidy staff list is one commit, and reading it again changes nothing", async () => {
  const archive = await TestArchive.create();
  const open = await opened(archive);
  const rows = [
    "Staff list, 2026",
    "Surname;First name;E-Mail;ORCID iD;Phone",
    `Okafor;Ngozi;ngozi@example.org;${ORCID};1`,
    "",
    "Okafor;Nnamdi;;;",
    "Öberg;Åsa;asa@example.org;;",
    "Slip;Sam;;0000-0002-1825-0098;",
    "Twice;Ngozi;NGOZI@example.org;;",
  ];
  const file = scratchFile("staff.csv", Buffer.from(`${rows.join("\r\n")}\r\n`, "latin1"));
  const result = await importPeople(open, file);
  expect(result).toMatchObject({ imported: 3, failed: 2 });
  expect(result.problems.map(({ line, message }) => `${line} ${message}`)).toEqual([
    expect.stringContaining("windows-1252"),
    expect.stringContaining('"Phone" is left out'),
    expect.stringMatching(/^7 .*ORCID/),
    "8 This is nokafor again, as on line 3.",
  ]);
  expect(loadPeople(open).people.map(({ key, given }) => `${key} ${given}`)).toEqual([
    "aoberg Åsa",
    "nokafor-2 Nnamdi",
    "nokafor Ngozi",
  ]);
  expect(await importPeople(open, file)).toMatchObject({ imported: 0, skipped: 3, commit: null });
  const update = scratchFile(
    "more.csv",
    "name,email,affiliation\nÅsa Öberg,asa@example.org,Geology\n",
  );
  expect(await importPeople(open, update)).toMatchObject({ imported: 0, updated: 1 });
  await expect(importPeople(open, scratchFile("x.csv", "a,b\n1,2\n"))).rejects.toThrow(
    "x.csv: No column",
  );
});

test("a suggested variant can be linked, and is then no longer suggested", async () => {
  const archive = await TestArchive.create();
  writePerson(archive, "nokafor", { family: "Okafor", given: "Ngozi", orcid: ORCID });
  archive.writeRecord(1, { creators: ["Ruiz, Ana", "Okafor, N."] });
  archive.writeRecord(2, {
    creators: [{ family: "Okafor", given: "N.", orcid: "0000-0001-5109-3700" }],
  });
  archive.writeRecord(3, { editors: ["Okafor, Ngozi A."] });
  archive.commitAll();
  const open = await opened(archive);
  const ofMember = () => suggestVariants(open).filter(({ names }) => names[0]?.key);
  expect(ofMember().map(({ names }) => names[1]?.name)).toEqual(["Okafor, Ngozi A."]);
  await expect(linkVariants(open, "nokafor", ["Okafor, X."])).rejects.toThrow("No record has");
  const { records } = await linkVariants(open, "nokafor", ["Okafor, N.", "Ngozi A. Okafor"]);
  expect(records).toEqual([1, 3]);
  expect(readRecord(open, 1).eprint.creators?.[1]).toEqual({
    family: "Okafor",
    given: "N.",
    id: "nokafor",
  });
  expect(ofMember()).toEqual([]);
});

test("a list pasted with its code fence gains no person from the fence", async () => {
  const open = await opened(await TestArchive.create());
  await importPeople(
    open,
    scratchFile("x.csv", "```csv\nname,email\nAnn Lee,a@example.org\n```\n"),
  );
  expect(loadPeople(open).people.map(({ family }) => family)).toEqual(["Lee"]);
});
