// The sheet as one picture, laid out as it is on paper.
import { inOneLine } from "./content";
import type { Both, Part, Sheet, Tools } from "./shapes";

const [WIDTH, MARGIN, GAP] = [1600, 70, 14];
const INNER = WIDTH - 2 * MARGIN;
const [SMALL, FINE, PLAIN, LARGE, TITLE] = [20, 24, 29, 33, 38];
// A messaging app shrinks a picture to 1,280 px. This leaves a code's module about 3 px, even on the longest sheet.
const MODULE_PIXELS = 6;

interface Column {
  left: number;
  width: number;
}
interface Style {
  size: number;
  isBold?: boolean;
  align?: "left" | "center" | "right";
}

const WHOLE: Column = { left: MARGIN, width: INNER };
const inset = ({ left, width }: Column): Column => ({ left: left + GAP, width: width - 2 * GAP });

/** Each method draws from a given height, and returns the height at which it ended. */
class Pen {
  constructor(
    readonly context: CanvasRenderingContext2D,
    private readonly family: string,
  ) {}

  private wrapped(text: string, width: number): string[] {
    const fits = (line: string): boolean => this.context.measureText(line).width <= width;
    // A word that is wider than its column breaks between letters, each with its marks.
    const pieces = text.split(/( )/).flatMap((word) => (fits(word) ? word : (word.match(/.\p{M}*/gu) ?? [])));
    const lines = [""];
    for (const piece of pieces) {
      if (piece === " " || fits(lines[lines.length - 1] + piece)) lines[lines.length - 1] += piece;
      else lines.push(piece);
    }
    return lines.map((line) => line.trim()).filter(Boolean);
  }

  text(text: string, top: number, { left, width }: Column, { size, isBold, align = "left" }: Style): number {
    Object.assign(this.context, { font: `${isBold ? 700 : 400} ${size}px ${this.family}`, textAlign: align });
    const [lines, step] = [this.wrapped(text, width), Math.round(size * 1.4)];
    const x = left + width * { left: 0, center: 0.5, right: 1 }[align];
    for (const [row, line] of lines.entries()) this.context.fillText(line, x, top + row * step + size * 1.05);
    return top + lines.length * step;
  }

  stacked([english, hindi]: Both, top: number, column: Column, style: Style): number {
    return this.text(hindi, this.text(english, top, column, style), column, style);
  }

  /** On one line if both languages fit there. */
  both(words: Both, top: number, column: Column, style: Style): number {
    this.context.font = `${style.isBold ? 700 : 400} ${style.size}px ${this.family}`;
    const isOneLine = words[0] === words[1] || this.context.measureText(inOneLine(words)).width <= column.width;
    return isOneLine ? this.text(inOneLine(words), top, column, style) : this.stacked(words, top, column, style);
  }

  rule(top: number, { left, width }: Column, dash = width): number {
    for (let x = 0; x < width; x += 2 * dash) this.context.fillRect(left + x, top, dash, 2);
    return top + 2;
  }

  frame(top: number, bottom: number, { left, width }: Column, lineWidth = 2): number {
    this.context.lineWidth = lineWidth;
    this.context.strokeRect(left, top, width, bottom - top);
    return bottom;
  }

  signature(path: string, top: number, left: number): number {
    const [context, scale] = [this.context, 1.3];
    context.save();
    context.setTransform(scale, 0, 0, scale, left, top);
    Object.assign(context, { strokeStyle: "#10246b", lineWidth: 2.5, lineJoin: "round", lineCap: "round" });
    context.stroke(new Path2D(path));
    context.restore();
    return top + Math.ceil(128 * scale);
  }
}

function drawLetterhead(pen: Pen, sheet: Sheet): number {
  const left = { left: MARGIN, width: INNER * 0.6 };
  const right = { left: MARGIN + left.width, width: INNER - left.width };
  let top = pen.text(`${sheet.railway} ${inOneLine(sheet.railwayWord)}`, MARGIN, left, { size: LARGE, isBold: true });
  top = pen.both(sheet.section, top, left, { size: PLAIN });
  const number = `${inOneLine(sheet.numberWord)} ${sheet.parts[0]?.number}`;
  let beside = pen.text(number, MARGIN, right, { size: LARGE, isBold: true, align: "right" });
  if (sheet.basis) beside = pen.both(sheet.basis, beside, right, { size: PLAIN, align: "right" });
  return pen.rule(pen.rule(Math.max(top, beside) + GAP, WHOLE) + 3, WHOLE);
}

function drawRow(pen: Pen, row: Part["rows"][number], top: number): number {
  const width = INNER / row.length;
  const boxes = row.map(([label, value], place) => ({ label, value, left: MARGIN + place * width, width }));
  const under = Math.max(...boxes.map((box) => pen.both(box.label, top + 6, inset(box), { size: SMALL })));
  const bottom =
    6 + Math.max(...boxes.map((box) => pen.both(box.value, under, inset(box), { size: PLAIN, isBold: true })));
  for (const box of boxes) pen.frame(top, bottom, box);
  return bottom;
}

function drawSignedWords(pen: Pen, part: Part, top: number, column: Column): number {
  let at = part.to ? pen.both(part.to, top, column, { size: PLAIN }) : top;
  for (const words of part.statement) at = pen.text(words, at + 6, column, { size: LARGE, isBold: true });
  if (part.drawing) at = pen.signature(part.drawing, at + GAP, column.left);
  for (const line of part.ink) at = pen.rule(pen.both(line, at + 50, column, { size: FINE }), column);
  if (!part.ink.length) at = pen.rule(at + (part.drawing ? 0 : 2 * GAP), column);
  at = pen.both(part.writer, at + 6, column, { size: PLAIN, isBold: true });
  for (const words of part.signing) at = pen.both(words, at, column, { size: FINE });
  return at;
}

function drawPart(pen: Pen, part: Part, code: HTMLCanvasElement | undefined, top: number): number {
  const title: Both = [part.title[0].toUpperCase(), part.title[1]];
  let at = pen.stacked(title, top + GAP, WHOLE, { size: TITLE, isBold: true, align: "center" }) + GAP;
  for (const stamp of part.stamps) {
    const bottom = pen.both(stamp, at + 6, inset(WHOLE), { size: LARGE, isBold: true, align: "center" }) + 6;
    at = pen.frame(at, bottom, WHOLE, 5) + GAP;
  }
  for (const row of part.rows) at = drawRow(pen, row, at);
  at += GAP;
  const words = drawSignedWords(pen, part, at + GAP, { left: MARGIN, width: INNER - (code ? code.width + GAP : 0) });
  if (!code) return words + 2 * GAP;
  const beside = { left: MARGIN + INNER - code.width, width: code.width };
  pen.context.drawImage(code, beside.left, at);
  return Math.max(words, pen.text(part.number ?? "", at + code.height, beside, { size: FINE, align: "center" })) + GAP;
}

function draw(pen: Pen, sheet: Sheet, codes: (HTMLCanvasElement | undefined)[]): number {
  let at = drawLetterhead(pen, sheet);
  for (const [place, part] of sheet.parts.entries()) {
    at = drawPart(pen, part, codes[place], place ? pen.rule(at, WHOLE, 10) : at);
  }
  return pen.stacked(sheet.foot, pen.rule(at, WHOLE) + GAP, WHOLE, { size: FINE }) + MARGIN;
}

export async function pictureOf({ qrCanvas }: Tools, sheet: Sheet): Promise<Blob> {
  const family = getComputedStyle(document.body).fontFamily;
  // A canvas does not wait for a font. Without ours, the phone's own will do.
  await Promise.allSettled([400, 700].map((weight) => document.fonts.load(`${weight} 16px ${family}`, sheet.foot[1])));
  const codes = sheet.parts.map(({ code }) => (code ? qrCanvas(code, MODULE_PIXELS) : undefined));
  const canvas = Object.assign(document.createElement("canvas"), { width: WIDTH, height: 1 });
  const context = canvas.getContext("2d", { willReadFrequently: true }) as CanvasRenderingContext2D;
  const pen = new Pen(context, family);
  // The first drawing only finds the height.
  canvas.height = draw(pen, sheet, codes);
  context.fillStyle = "#fff";
  context.fillRect(0, 0, WIDTH, canvas.height);
  context.fillStyle = "#000";
  draw(pen, sheet, codes);
  return new Promise((resolve, reject) =>
    canvas.toBlob((blob) => (blob ? resolve(blob) : reject(new Error("no memory for the picture")))),
  );
}
