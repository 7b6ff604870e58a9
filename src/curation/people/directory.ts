import { pidaidDirectory } from "../../formats/pidaid.ts";
import { listPeople } from "../../model/directory/candidates.ts";
import type { Directory } from "../../model/directory/query.ts";
import { directoryFiles, shardedDirectory } from "../../model/directory/shards.ts";
import type { Archive } from "../../store/archive.ts";
import { loadPeople } from "../../store/people.ts";
import { digestOf } from "../../system/digests.ts";
import { request, textOfReply } from "../../system/http.ts";

function fetchText(archive: Archive, url: string): Promise<string> {
  return request(archive, url, { silence: 5 }, (reply) => {
    if (!reply.ok) throw new Error(`${url} answered ${reply.status}.`);
    return textOfReply(reply);
  });
}

/** The people whom the deposit form offers. Nothing is published here, so addresses always work. */
export async function openDirectory(archive: Archive): Promise<Directory> {
  const { url, deposit_form: form } = archive.settings;
  if (form.pidaid) {
    const remote = pidaidDirectory(form.pidaid, (at) => fetchText(archive, at), form.max_matches);
    return (query) => remote(query).catch(() => "unanswered");
  }
  const listings = await listPeople(loadPeople(archive).people, archive.schema, url);
  const files = directoryFiles(listings, { most: form.max_matches, salt: url }, digestOf);
  return shardedDirectory(async (name) => files.get(name) ?? "");
}
