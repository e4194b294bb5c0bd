{
  "includes": ["../common.gypi"],
  "targets": [
    {
      "target_name": "columns",
      "sources": ["addon.cc"],
      "cflags_cc": ["-O3", "-std=c++17"],
      "xcode_settings": { "CLANG_CXX_LANGUAGE_STANDARD": "c++17" }
    }
  ]
}
