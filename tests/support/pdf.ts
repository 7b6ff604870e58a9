import { deflateSync } from "node:zlib";

/** The content of a page that holds some lines of ASCII text. */
export function pageWith(...lines: string[]) {
  const shown = lines.map((line) => `(${line.replace(/[\\()]/g, "\\$&")}) '`);
  return `BT /F1 14 Tf 60 780 Td 20 TL ${shown.join(" ")} ET`;
}

/** A page's content that takes long to draw, though not to parse. */
export function slowDrawing(shapes: number) {
  const shape = (_: unknown, at: number) =>
    `0.${at % 9} g 0 0 m 595 ${at % 50} l 590 842 l 3 840 l f`;
  return Array.from({ length: shapes }, shape).join("\n");
}

/** A PDF of pages given by their content. A `null` is a page whose object is lost. */
export function pdfOf(pages: (string | null)[], trailer = "") {
  const kids = pages.map((_, at) => `${4 + 2 * at} 0 R`).join(" ");
  const objects = [
    "<< /Type /Catalog /Pages 2 0 R >>",
    `<< /Type /Pages /Kids [${kids}] /Count ${pages.length} >>`,
    "<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica >>",
    ...pages.flatMap((content, at) => {
      if (content === null) return ["null", "null"];
      const stream = deflateSync(content).toString("latin1");
      return [
        `<< /Type /Page /Parent 2 0 R /MediaBox [0 0 595 842] /Contents ${5 + 2 * at} 0 R /Resources << /Font << /F1 3 0 R >> >> >>`,
        `<< /Filter /FlateDecode /Length ${stream.length} >>\nstream\n${stream}\nendstream`,
      ];
    }),
  ];
  let pdf = "%PDF-1.4\n";
  let table = `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n`;
  objects.forEach((object, index) => {
    table += `${String(pdf.length).padStart(10, "0")} 00000 n \n`;
    pdf += `${index + 1} 0 obj\n${object}\nendobj\n`;
  });
  const end = `trailer\n<< /Size ${objects.length + 1} /Root 1 0 R ${trailer}>>\nstartxref\n${pdf.length}\n%%EOF\n`;
  return Buffer.from(pdf + table + end, "latin1");
}

/** A one-page PDF that holds some lines of ASCII text. */
export function pdfWith(...lines: string[]) {
  return pdfOf([pageWith(...lines)]);
}
