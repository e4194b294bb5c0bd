{
  "includes": ["../common.gypi"],
  "variables": {
    # The vectoriser is off so that a scalar loop stays scalar: the vector kernels are written with intrinsics.
    # Without contraction, a kernel fuses a multiply and an add only where its source says so.
    "kernel_flags": ["-O3", "-fno-tree-vectorize", "-fno-tree-slp-vectorize", "-ffp-contract=off"]
  },
  "targets": [
    {
      "target_name": "bench",
      "sources": [
        "addon.cc",
        "branching.cc",
        "dot.cc",
        "dot-neon.cc",
        "dot-x86.cc",
        "processor.cc",
        "thread-pool.cc"
      ],
      "cflags_cc": ["<@(kernel_flags)", "-falign-functions=64", "-falign-loops=64", "-fno-plt"],
      "xcode_settings": { "OTHER_CPLUSPLUSFLAGS": ["<@(kernel_flags)"] }
    }
  ]
}
