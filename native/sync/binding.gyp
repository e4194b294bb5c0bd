{
  "includes": ["../common.gypi"],
  "targets": [
    {
      "target_name": "sync",
      "conditions": [
        ["OS!='win'", { "sources": ["addon.cc", "copy-files.cc", "flush.cc", "read-folder.cc"] }]
      ],
      "cflags_cc": ["-O2"]
    }
  ]
}
