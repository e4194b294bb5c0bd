{
  "includes": ["../common.gypi"],
  "variables": {
    # The vectoriser is off so that a scalar loop stays scalar: the vector kernels are written with intrinsics.
    # Without contraction, a kernel fuses a multiply and an add only where its source says so.
    "kernel_flags": ["-O3", "-fno-tree-vectorize", "-fno-tree-slp-vectorize", "-ffp-contract=off", "-fvisibility=hidden"]
  },
  "targets": [
    {
      "target_name": "bench",
      "sources": [
        "addon.cc",
        "arguments.cc",
        "bind_dot.cc",
        "bind_loops.cc",
        "bind_weighted.cc",
        "branching.cc",
        "dot.cc",
        "dot_neon.cc",
        "dot_x86.cc",
        "processor.cc",
        "thread_pool.cc"
      ],
      "defines": ["NAPI_VERSION=8"],
      "cflags_cc!": ["-fno-exceptions"],
      "cflags_cc": ["<@(kernel_flags)", "-falign-functions=64", "-falign-loops=64", "-fno-plt"],
      "xcode_settings": {
        "GCC_ENABLE_CPP_EXCEPTIONS": "YES",
        "OTHER_CPLUSPLUSFLAGS": ["<@(kernel_flags)"]
      }
    }
  ]
}
