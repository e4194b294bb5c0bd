{
  "includes": ["../common.gypi"],
  "targets": [
    {
      "target_name": "columns",
      "sources": ["<!@(node -p \"fs.readdirSync('.').filter((name) => name.endsWith('.cc')).join(' ')\")"],
      "cflags_cc": ["-O3"]
    }
  ]
}
