// `ts` is both a namespace of types and a value, which only a declaration file can give to a value loaded by hand.
export { ts } from "ts-morph";
