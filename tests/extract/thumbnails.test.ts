import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { ImageMagick, initializeImageMagick, MagickColor } from "@imagemagick/magick-wasm";
import { expect, test } from "vitest";
import { readPdf } from "../../src/extract/pdf.ts";
import { readImage } from "../../src/extract/thumbnails.ts";
import { pdfOf } from "../support/pdf.ts";
import { scratchFile } from "../support/tools.ts";

await initializeImageMagick(
  readFileSync(createRequire(import.meta.url).resolve("@imagemagick/magick-wasm/magick.wasm")),
);

function picture(format, colour: string, width: number, height: number, change = (_) => {}) {
  return ImageMagick.read(new MagickColor(colour), width, height, (image) => {
    change(image);
    return image.write(format, (bytes) => Buffer.from(bytes));
  });
}

/** The format, size and rough colour of a picture's thumbnail. */
async function thumbnailOf(bytes: Buffer, read = readImage) {
  const { thumbnail } = await read(scratchFile("picture", bytes));
  return ImageMagick.read(thumbnail.jpeg, (image) => {
    const rgb = image.getPixels((pixels) => [...pixels.toByteArray(0, 0, 1, 1, "RGB")]);
    expect([image.width, image.height]).toEqual([thumbnail.width, thumbnail.height]);
    return `${image.format} ${image.width}x${image.height} ${rgb.map((level) => Math.round(level / 255))}`;
  });
}

test.each(["JPEG", "PNG", "GIF", "TIFF", "WEBP", "BMP", "JP2"])(
  "a %s is pictured",
  async (format) => {
    expect(await thumbnailOf(picture(format, "red", 600, 300))).toBe("JPEG 400x200 1,0,0");
  },
);

test.each([
  ["0 g", "0,0,0"],
  ["0 0 1 rg", "0,0,1"],
])("a page filled with %s keeps its colour", async (colour, seen) => {
  expect(await thumbnailOf(pdfOf([`${colour} 0 0 595 842 re f`]), readPdf)).toBe(
    `JPEG 400x566 ${seen}`,
  );
});

test("a small picture is not enlarged, and a large one keeps its shape", async () => {
  expect(await thumbnailOf(picture("JPEG", "blue", 30, 20))).toBe("JPEG 30x20 0,0,1");
  expect(await thumbnailOf(picture("JPEG", "blue", 2400, 4800))).toBe("JPEG 285x570 0,0,1");
});

test("transparency becomes white, and a printer's colours become a screen's", async () => {
  expect(await thumbnailOf(picture("PNG", "transparent", 9, 9))).toBe("JPEG 9x9 1,1,1");
  const printed = picture("JPEG", "red", 9, 9, (image) => (image.colorSpace = 2));
  expect(await thumbnailOf(printed)).toBe("JPEG 9x9 1,0,0");
});

test("a photograph is turned upright, and what it says of itself is left out", async () => {
  const photograph = picture("TIFF", "red", 60, 30, (image) => {
    image.orientation = 6;
    image.comment = "Taken at home";
  });
  expect(photograph.includes("Taken at home")).toBe(true);
  expect(await thumbnailOf(photograph)).toBe("JPEG 30x60 1,0,0");
  const { thumbnail } = await readImage(scratchFile("picture", photograph));
  expect(Buffer.from(thumbnail.jpeg).includes("Taken at home")).toBe(false);
});

test("a damaged picture does not harm the next", async () => {
  const cut = picture("PNG", "red", 9, 9).subarray(0, 30);
  expect(await readImage(scratchFile("picture", cut))).toEqual({ thumbnailFault: "damaged" });
  expect(await thumbnailOf(picture("PNG", "red", 9, 9))).toBe("JPEG 9x9 1,0,0");
});
