import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { decodeText } from "../../src/system/encodings.ts";

test("a line of GBK that is valid UTF-8 by chance is read like the rest", () => {
  const text =
    "TI  - 长江中下游浅水湖泊的泥沙输移与沉积研究\nAU  - 谢平\nAB  - 本文研究了我们国家的湖泊和河流，并且提出了一个新的方法。\n";
  expect(decodeText(iconv.encode(text, "gbk")).text).toBe(text);
});

test("a line in an old encoding does not spoil those in UTF-8", () => {
  const [old, rest] = ["Исследование речных наносов и торфяных болот\n", "Łódź\n"];
  expect(decodeText(Buffer.concat([iconv.encode(old, "windows-1251"), Buffer.from(rest)]))).toEqual(
    {
      text: old + rest,
      guessed: "a mixture of UTF-8 and windows-1251",
    },
  );
});
