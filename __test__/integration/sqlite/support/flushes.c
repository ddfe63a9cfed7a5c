// Prints the name of each file that the process flushes to the disk, with its size at that moment.

#define _GNU_SOURCE
#include <dlfcn.h>
#include <limits.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

static int flush(const char *call, int file) {
  char link[32], name[PATH_MAX] = {0};
  struct stat status;
  snprintf(link, sizeof link, "/proc/self/fd/%d", file);
  if (readlink(link, name, sizeof name - 1) > 0 && fstat(file, &status) == 0)
    dprintf(STDOUT_FILENO, "flushed %s %lld\n", name, (long long)status.st_size);
  int (*real)(int) = dlsym(RTLD_NEXT, call);
  return real(file);
}

int fsync(int file) { return flush("fsync", file); }
int fdatasync(int file) { return flush("fdatasync", file); }
