/** Text from the bytes of any editor: UTF-8 or UTF-16, with or without a mark, or else Latin-1. Lines end in `\n`. */
export function decode(bytes: Uint8Array): string {
  return decodeCharacters(bytes).replace(/\r\n?/g, '\n');
}

function decodeCharacters(bytes: Uint8Array): string {
  const wide = wideEncoding(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    const marked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
    return new TextDecoder('latin1').decode(marked ? bytes.subarray(3) : bytes);
  }
}

/** Without a mark, UTF-16 shows in the zero that is half of each ASCII character. */
function wideEncoding([first, second, third, fourth]: Uint8Array): string | undefined {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0 && third > 0 && fourth === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0 && third === 0 && fourth > 0)) return 'utf-16be';
  return undefined;
}
