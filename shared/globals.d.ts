// The engine is checked without Node's or the DOM's types. These few globals exist in every host.

declare class TextDecoder {
  constructor(label?: string, options?: { fatal?: boolean });
  decode(bytes: Uint8Array): string;
}

declare class TextEncoder {
  encode(text: string): Uint8Array;
}

declare const performance: { timeOrigin: number; now(): number };

declare function btoa(binary: string): string;
declare function atob(base64: string): string;

declare function setTimeout(action: () => void, ms: number): unknown;
declare function clearTimeout(timer: unknown): void;

declare class AbortController {
  readonly signal: {
    aborted: boolean;
    addEventListener(type: 'abort', action: () => void): void;
    removeEventListener(type: 'abort', action: () => void): void;
  };
  abort(): void;
}
