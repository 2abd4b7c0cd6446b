// Wraps libxml2's validator. The library is passed in, because the benchmarks install their own copy of it.
import type * as Libxml2 from "libxml2-wasm";

type Read = (location: string) => Uint8Array | undefined;

export interface Peer {
  /** The first fault of a well-formed document; undefined if it is valid. */
  faultOf(bytes: Uint8Array): { line: number; message: string } | undefined;
  dispose(): void;
}

export function loadWithLibxml2(library: typeof Libxml2, location: string, read: Read): Peer {
  const { closeBuffer, openBuffer, readBuffer, XmlDocument, XmlValidateError, XsdValidator } = library;
  library.xmlRegisterInputProvider({
    match: () => true,
    open(name) {
      const bytes = read(name);
      return bytes && openBuffer(bytes);
    },
    read: readBuffer,
    close: (handle) => (closeBuffer(handle), true),
  });
  const schema = XmlDocument.fromBuffer(read(location)!, { url: location });
  let validator: Libxml2.XsdValidator;
  try {
    validator = XsdValidator.fromDoc(schema);
  } finally {
    library.xmlCleanupInputProvider();
  }
  return {
    faultOf(bytes) {
      const document = XmlDocument.fromBuffer(bytes);
      try {
        return void validator.validate(document);
      } catch (error) {
        if (error instanceof XmlValidateError) return error.details[0];
        throw error;
      } finally {
        document.dispose();
      }
    },
    dispose() {
      validator.dispose();
      schema.dispose();
    },
  };
}
