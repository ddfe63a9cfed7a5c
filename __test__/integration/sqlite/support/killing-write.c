// Kills the process halfway through the write whose number is in KILL_AT_WRITE. A process that
// lives prints how many writes it made.

#define _GNU_SOURCE
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <unistd.h>

static long writes;

ssize_t pwrite(int file, const void *bytes, size_t length, off_t offset) {
  const char *last = getenv("KILL_AT_WRITE");
  writes++;
  if (last && writes == atol(last)) {
    syscall(SYS_pwrite64, file, bytes, length / 2, offset);
    raise(SIGKILL);
  }
  return syscall(SYS_pwrite64, file, bytes, length, offset);
}

ssize_t pwrite64(int file, const void *bytes, size_t length, off64_t offset) {
  return pwrite(file, bytes, length, offset);
}

__attribute__((destructor)) static void print_writes(void) { dprintf(STDOUT_FILENO, "%ld", writes); }
