{
  "includes": ["../common.gypi"],
  "targets": [
    {
      "target_name": "sync",
      "conditions": [
        ["OS!='win'", {
          "sources": ["addon.cc", "buffers.cc", "copy-files.cc", "flush.cc", "listings.cc", "read-folders.cc"]
        }]
      ],
      "cflags_cc": ["-O2"]
    }
  ]
}
