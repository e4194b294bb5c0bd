{
  "includes": ["../common.gypi"],
  "targets": [
    {
      "target_name": "sync",
      "conditions": [
        ["OS!='win'", { "sources": ["addon.cc", "copy-files.cc", "flush.cc", "read-folder.cc"] }]
      ],
      "defines": ["NAPI_VERSION=8"],
      "cflags_cc": ["-O2", "-std=c++17", "-fvisibility=hidden"]
    }
  ]
}
