// Finding the codes in a picture or a PDF.
import { t } from "../text/words";
import { qrDrawer } from "../widgets/qr-loader";
import type * as Decoder from "./decoder";
import type * as PdfPages from "./pdf-pages";

const FILE_MEGABYTES = 25;
const SAMPLE = "CRW1:READY";

export const decoder = (): Promise<typeof Decoder> => import(DECODER_URL);
export const cannotDecode = (): string => t("This browser cannot read QR codes. Update it: crewapp needs Chrome 97, Safari 16 or Firefox 102.");

export async function decodesASample(): Promise<boolean> {
  const sample = (await qrDrawer())(SAMPLE);
  const found = await decoder().then(({ decode }) => decode(sample, sample.width, sample.height)).catch(() => []);
  return found[0] === SAMPLE;
}

async function inPdf(file: File): Promise<string[] | (() => string)> {
  const pages: typeof PdfPages | undefined = await import(PDF_PAGES_URL).catch(() => undefined);
  if (!pages) return () => t("Reading a PDF needs a connection. Use a screenshot of it instead.");
  const found = new Set<string>();
  try {
    const { decode } = await decoder();
    for await (const page of pages.pagesOf(file)) for (const text of await decode(page, page.width, page.height)) found.add(text);
  } catch {
    return () => t("That PDF cannot be opened. Use a screenshot of it instead.");
  }
  return [...found];
}

/** The codes, or the words for why there are none. */
export async function codesIn(file: File): Promise<string[] | (() => string)> {
  if (file.size > FILE_MEGABYTES * 1e6) return () => t("The file is larger than {limit} MB.", { limit: FILE_MEGABYTES });
  if (!(await decodesASample())) return cannotDecode;
  if ((await file.slice(0, 1024).text()).includes("%PDF")) return inPdf(file);
  const picture = await createImageBitmap(file).catch(() => undefined);
  if (!picture) return () => t("That file is not a picture that this browser can open. Use a JPEG or PNG.");
  return (await decoder()).decode(picture, picture.width, picture.height);
}
