import type { CommandSpec } from "../../spec.ts";

export const showCommand: CommandSpec = {
  usage: "show <id>",
  description: "Print a record",
  examples: ["eprints show 42", "eprints show ep42 --json"],
  async run(session, [id = ""]) {
    const [{ show }, { dumpYaml }, { plainCitation }, archive] = await Promise.all([
      import("../../../curation/show.ts"),
      import("../../../system/yaml/data.ts"),
      import("../../../model/citation.ts"),
      session.open(),
    ]);
    const shown = await show(archive, id);
    const {
      url,
      replacedby,
      dir: _dir,
      fileinfo: _files,
      full_text_status: _status,
      ...stored
    } = shown;
    const notes = [plainCitation(stored), url, replacedby && `Replaced by record ${replacedby}.`];
    const comments = notes.flatMap((note) => (note ? `# ${note}\n` : []));
    return { json: shown, output: comments.join("") + dumpYaml(stored) };
  },
};
