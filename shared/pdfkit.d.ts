// The little of these libraries that is used. Their published types would bring in Node's.

declare module 'pdfkit' {
  export default class PDFDocument {
    constructor(options: { size: [number, number]; font: null; info: Record<string, string> });
    registerFont(name: string, bytes: Uint8Array): this;
    end(): void;
  }
}

declare module 'pdfkit/output' {
  export function toBytes(pdf: import('pdfkit').default): Promise<Uint8Array<ArrayBuffer>>;
}

declare module 'svg-to-pdfkit' {
  interface Options {
    width: number;
    height: number;
    assumePt: boolean;
    fontCallback(family: string, isBold: boolean, isItalic: boolean, faux: object): string;
    warningCallback(warning: string): void;
  }
  export default function addSvg(
    pdf: import('pdfkit').default,
    svg: string,
    x: number,
    y: number,
    options: Options,
  ): void;
}
