const COMBINING = new Map([
  ["´", "\u0301"],
  ["`", "\u0300"],
  ["¨", "\u0308"],
  ["ˆ", "\u0302"],
  ["˜", "\u0303"],
  ["ˇ", "\u030C"],
  ["˘", "\u0306"],
  ["˚", "\u030A"],
  ["˙", "\u0307"],
  ["˝", "\u030B"],
  ["¯", "\u0304"],
  ["¸", "\u0327"],
]);

// An acute before another consonant is an apostrophe, and a grave that opens a word is a quotation mark.
const LOOSE_ACCENT = /´[aeiouyıcnsz]|(?<=[a-z])`[aeiouı]|[¨ˆ˜ˇ˘˚˙˝¯¸][a-zı]/gi;

/** TeX's older fonts draw an accent as a sign of its own, before its letter: Sch¨olkopf. */
export function joinAccents(text: string): string {
  return text.replace(
    LOOSE_ACCENT,
    ([accent = "", letter]) => `${letter === "ı" ? "i" : letter}${COMBINING.get(accent)}`,
  );
}
