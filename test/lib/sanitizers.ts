/**
 * Compiles with AddressSanitizer and UBSan. Each check is a call or a trap, and not inline code, which halves the time
 * to compile. A failed UBSan check is then a SIGILL: leave out its flag to see a message.
 */
export const SANITIZER_FLAGS = [
  "-fsanitize=address,undefined",
  "-fno-sanitize-recover=all",
  "-fsanitize-undefined-trap-on-error",
  "--param=asan-instrumentation-with-call-threshold=0",
];
