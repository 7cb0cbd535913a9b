// A PDF's pages as pictures. This is larger than the whole app, so it is fetched only when a PDF is given.
import { getDocument } from "pdfjs-dist/legacy/build/pdf.mjs";
import "pdfjs-dist/legacy/build/pdf.worker.mjs";

const MOST_PAGES = 10;
const SIDE = 2400;

export async function* pagesOf(file: File): AsyncGenerator<HTMLCanvasElement> {
  const loading = getDocument({ data: await file.arrayBuffer(), isEvalSupported: false, disableFontFace: true, wasmUrl: PDF_DECODERS_URL });
  try {
    const pdf = await loading.promise;
    for (let number = 1; number <= Math.min(pdf.numPages, MOST_PAGES); number++) {
      const page = await pdf.getPage(number);
      const { width, height } = page.getViewport({ scale: 1 });
      const viewport = page.getViewport({ scale: SIDE / Math.max(width, height) });
      const canvas = Object.assign(document.createElement("canvas"), { width: viewport.width, height: viewport.height });
      await page.render({ canvas, viewport }).promise;
      yield canvas;
    }
  } finally {
    await loading.destroy();
  }
}
