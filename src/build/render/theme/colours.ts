type Rgb = number[];

const DEFAULT = { light: "#1b5e68", dark: "#7cc4cf" };
// In each theme of site.css, the background that gives the accent least contrast.
const SURFACE = { light: "#f1efe8", dark: "#21262a" };
const LEAST_CONTRAST = 5.5;

function parseColour(hex: string): Rgb {
  const digits = hex.length === 4 ? hex.replace(/\w/g, "$&$&") : hex;
  return [1, 3, 5].map((at) => Number.parseInt(digits.slice(at, at + 2), 16));
}

function luminance(colour: Rgb): number {
  const [red = 0, green = 0, blue = 0] = colour
    .map((channel) => channel / 255)
    .map((level) => (level <= 0.04045 ? level / 12.92 : ((level + 0.055) / 1.055) ** 2.4));
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

/** The WCAG contrast ratio. */
function contrast(a: Rgb, b: Rgb): number {
  const [darker = 0, lighter = 0] = [luminance(a), luminance(b)].sort((x, y) => x - y);
  return (lighter + 0.05) / (darker + 0.05);
}

function readableOn(surface: string, accent: string, towards: number): string {
  for (let percent = 0; ; percent++) {
    const mixed = parseColour(accent).map((channel) =>
      Math.round(channel + ((towards - channel) * percent) / 100),
    );
    if (contrast(mixed, parseColour(surface)) < LEAST_CONTRAST) continue;
    return `#${mixed.map((channel) => channel.toString(16).padStart(2, "0")).join("")}`;
  }
}

/** An archive's accent, darkened and lightened just enough to be read in each theme. */
export function accentColours(accent?: string): typeof DEFAULT {
  if (!accent) return DEFAULT;
  return {
    light: readableOn(SURFACE.light, accent, 0),
    dark: readableOn(SURFACE.dark, accent, 255),
  };
}
