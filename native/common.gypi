# What every addon is compiled with: C++17 and node-addon-api, which checks each Node-API status and turns a failure
# into a JavaScript exception.
{
  "target_defaults": {
    "include_dirs": ["<!(node -p \"require('node-addon-api').include_dir\")"],
    "defines": [
      "NAPI_VERSION=8",
      "NAPI_CPP_EXCEPTIONS",
      "NODE_ADDON_API_CPP_EXCEPTIONS_ALL",
      "NODE_ADDON_API_DISABLE_DEPRECATED",
      # Without this, terminating a worker thread in the middle of a call aborts the whole process.
      "NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS"
    ],
    "cflags_cc!": ["-fno-exceptions"],
    "cflags_cc": ["-std=c++17", "-fvisibility=hidden"],
    "conditions": [
      # An addon must load on the oldest Linux that Node supports, whichever Linux compiled it.
      ["OS=='linux'", {
        "include_dirs": ["include"],
        "cflags_cc": ["-include old-linux.h"],
        "sources": ["include/old-linux.cc"]
      }]
    ],
    "xcode_settings": {
      "CLANG_CXX_LANGUAGE_STANDARD": "c++17",
      "GCC_ENABLE_CPP_EXCEPTIONS": "YES",
      "GCC_SYMBOLS_PRIVATE_EXTERN": "YES"
    },
    "msvs_settings": { "VCCLCompilerTool": { "ExceptionHandling": 1 } }
  }
}
