import { digestOfInput } from "../../archive/cache/inputs.ts";
import { bibtexEntry } from "../../formats/bibtex.ts";
import { citationStyles } from "../../formats/citation-styles.ts";
import type { CreditedAuthor } from "../../model/authors.ts";
import { yearOf } from "../../model/dates.ts";
import { orcidUrl } from "../../model/identifiers.ts";
import { displayName, invertedName } from "../../model/names.ts";
import type { LiveEprint } from "../../model/public.ts";
import { compareText } from "../../model/text.ts";
import { generated, type Output, type Section } from "../output/plan.ts";
import { presentFields } from "../records/details.ts";
import { workOf } from "../records/paths.ts";
import type { Site } from "../site.ts";
import { personPath, viewsOf } from "./definitions.ts";
import { groupBy, type Link, newestFirst, paged, planListByYear } from "./paging.ts";

const NAMES_PER_PAGE = 500;
const IDS_PER_SECTION = 500;
const OTHER = "other";

/** An alphabet has a page for each letter. Scripts with thousands of signs share one. */
function initialOf(sortKey: string): string {
  return (
    /^(?=\p{L})[\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}\p{sc=Arabic}\p{sc=Hebrew}]/u
      .exec(sortKey)?.[0]
      .toUpperCase() ?? OTHER
  );
}

function viewLabel(site: Site): string {
  return viewsOf(site).find(({ name }) => name === "people")?.label ?? "";
}

/** Stands for an author's name, page and count of works, without reading any record. */
function inputOf({ slug, member, firstWork, place, orcid, eprintids }: CreditedAuthor): string {
  return `${slug} ${digestOfInput(member ?? firstWork)} ${place} ${orcid} ${eprintids.length}`;
}

function linkTo({ name, slug, eprintids }: CreditedAuthor): Link {
  return { label: invertedName(name), path: personPath(slug), count: eprintids.length };
}

/** The lists of everyone's names. */
export function* planPeopleIndex(site: Site): Iterable<Output> {
  const sorted = site.authors.all.toSorted((a, b) => compareText(a.sortKey, b.sortKey));
  const initials = [...groupBy(sorted, ({ sortKey }) => [initialOf(sortKey)])]
    .sort(([a], [b]) => Number(a === OTHER) - Number(b === OTHER))
    .map(([initial, people]) => ({
      heading: initial === OTHER ? (site.phrases.other_initials ?? initial) : initial,
      stem: `view/people/index.${initial}`,
      people,
    }));
  const letters = initials.map(({ heading, stem }) => ({ label: heading, path: `${stem}.html` }));
  const page = (path: string, data: object, shown: typeof initials): Output => {
    const names = shown.map(({ heading, people }) => [heading, people.map(inputOf).join()]);
    return site.page(path, "people.njk", [{ letters, data }, names], () => ({
      ...data,
      letters,
      title: viewLabel(site),
      initials: shown.map(({ heading, stem, people }) => ({
        heading,
        stem,
        links: people.map(linkTo),
      })),
    }));
  };
  const total = sorted.length;
  yield page("view/people/index.html", { total }, total <= NAMES_PER_PAGE ? initials : []);
  for (const { heading, stem, people } of initials) {
    for (const { path, items, pages } of paged(stem, people, NAMES_PER_PAGE)) {
      yield page(path, { letter: heading, pages }, [{ heading, stem, people: items }]);
    }
  }
}

/** A member's current works, to be used on their own home page. */
function planMemberFiles(site: Site, { slug }: CreditedAuthor, all: LiveEprint[]): Output[] {
  const eprints = newestFirst(
    site,
    all.filter(({ newestVersion }) => !newestVersion),
  );
  const cited = (eprint: LiveEprint): object => {
    const work = workOf(site, eprint);
    return { url: work.url, html: citationStyles(work, { withLink: false })[0]?.html };
  };
  return [
    site.page(personPath(slug, "include.html"), "fragment.njk", [eprints], () => ({
      sections: [
        ...groupBy(eprints, ({ metadata }) => [
          yearOf(metadata.date) ?? site.phrases.undated ?? "",
        ]),
      ].map(([heading, ofYear]) => ({ heading, works: ofYear.map(cited) })),
    })),
    generated(personPath(slug, "bib"), [eprints], () =>
      eprints.map((eprint) => bibtexEntry(workOf(site, eprint), site.schema)).join("\n"),
    ),
  ];
}

function profileOf(site: Site, { member, name, slug }: CreditedAuthor): object {
  const orcid = name.orcid && orcidUrl(name.orcid);
  if (!member) return { orcid };
  const { family: _family, given: _given, orcid: _orcid, ...rest } = member;
  const details = presentFields(site, site.schema.person, rest);
  return {
    orcid,
    details,
    bibtex: personPath(slug, "bib"),
    fragment: personPath(slug, "include.html"),
  };
}

function worksOf({ byId }: Site, { eprintids }: CreditedAuthor): LiveEprint[] {
  return eprintids.map((id) => byId.get(id) as LiveEprint);
}

function* planPerson(site: Site, author: CreditedAuthor): Iterable<Output> {
  const eprints = worksOf(site, author);
  const trail = [{ label: viewLabel(site), path: "view/people/" }];
  const list = {
    stem: `view/people/${author.slug}`,
    template: "person.njk",
    common: { title: displayName(author.name), trail },
    opening: profileOf(site, author),
  };
  yield* planListByYear(site, list, eprints);
  if (author.member) yield* planMemberFiles(site, author, eprints);
}

/** Each person's pages, in sections by the id of their first work, which seldom changes. */
export function personSections(site: Site): Section[] {
  const rangeOf = ({ firstWork }: CreditedAuthor): string[] => [
    `people-${Math.floor(firstWork.eprintid / IDS_PER_SECTION)}`,
  ];
  const everything = (author: CreditedAuthor): string => {
    // A member's own fields may link to a record or to someone else.
    const profile = author.member && digestOfInput(profileOf(site, author));
    return `${inputOf(author)} ${profile} ${worksOf(site, author).map(digestOfInput)}`;
  };
  return [...groupBy(site.authors.all, rangeOf)].map(([name, people]) => ({
    name,
    inputs: () => [people.map(everything).join()],
    *outputs() {
      for (const author of people) yield* planPerson(site, author);
    },
  }));
}
