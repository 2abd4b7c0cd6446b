export { encodingOf } from "../../../syntax/encodings/labels.ts";
