// Lets an addon that is compiled on a recent Linux load wherever Node does: with glibc 2.28 and GLIBCXX 3.4.25.
// common.gypi includes this in every source. It asks for the older version of each function that was given a new
// version with no change that matters here. old-linux.cc supplies what the older libraries lack altogether.
#pragma once

#include <features.h>

#if defined(__GLIBC__) && (defined(__x86_64__) || defined(__aarch64__))

// The version of every function that was in this architecture's first glibc.
#if defined(__x86_64__)
#define FIRST_GLIBC "GLIBC_2.2.5"
#else
#define FIRST_GLIBC "GLIBC_2.17"
#endif

#define USE_VERSION(name, version) __asm__(".symver " #name "," #name "@" version)

// glibc 2.32 and 2.34 moved these from libpthread and libdl into libc. Node loads both, so they are found either way.
USE_VERSION(pthread_create, FIRST_GLIBC);
USE_VERSION(pthread_join, FIRST_GLIBC);
USE_VERSION(pthread_detach, FIRST_GLIBC);
USE_VERSION(pthread_once, FIRST_GLIBC);
USE_VERSION(pthread_sigmask, FIRST_GLIBC);
USE_VERSION(pthread_attr_setstacksize, FIRST_GLIBC);
USE_VERSION(pthread_mutex_trylock, FIRST_GLIBC);
USE_VERSION(dlsym, FIRST_GLIBC);

// GCC 12's version differs only in letting a thread be cancelled while it waits.
USE_VERSION(_ZNSt18condition_variable4waitERSt11unique_lockISt5mutexE, "GLIBCXX_3.4.11");

#endif
