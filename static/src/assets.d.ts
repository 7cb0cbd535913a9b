/** Set by build.mjs. */
declare const DECODER_URL: string;
declare const PDF_PAGES_URL: string;
declare const PDF_DECODERS_URL: string;
declare const QR_SCRIPT_URL: string;
declare const SHEET_URL: string;
declare const LISTENER_URL: string;
declare const ALARMS_URL: string;
declare const CREW_URL: string;

declare module "*.wasm" {
  const url: string;
  export default url;
}

declare module "pdfjs-dist/legacy/build/pdf.worker.mjs";
