/* Opens a swap header; end.h closes it. Neither has a guard. */

/* The C library settles its feature-test macros in the first of its headers, which is now
 * one of ours. Restoring them afterwards lets the program define its own as before. */
#pragma push_macro("_FEATURES_H")
#pragma push_macro("_ATFILE_SOURCE")
#pragma push_macro("_DEFAULT_SOURCE")
#pragma push_macro("_LARGEFILE64_SOURCE")
#pragma push_macro("_LARGEFILE_SOURCE")
#pragma push_macro("_POSIX_C_SOURCE")
#pragma push_macro("_POSIX_SOURCE")
#pragma push_macro("_XOPEN_SOURCE")
#pragma push_macro("_XOPEN_SOURCE_EXTENDED")
