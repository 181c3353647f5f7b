/* Closes a swap header: restores what begin.h has saved. */

#pragma pop_macro("_FEATURES_H")
#pragma pop_macro("_ATFILE_SOURCE")
#pragma pop_macro("_DEFAULT_SOURCE")
#pragma pop_macro("_LARGEFILE64_SOURCE")
#pragma pop_macro("_LARGEFILE_SOURCE")
#pragma pop_macro("_POSIX_C_SOURCE")
#pragma pop_macro("_POSIX_SOURCE")
#pragma pop_macro("_XOPEN_SOURCE")
#pragma pop_macro("_XOPEN_SOURCE_EXTENDED")
