// Refuses Linux's locks for a descriptor, which leaves the POSIX locks that macOS has.

#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>

int fcntl(int file, int command, ...) {
  va_list arguments;
  va_start(arguments, command);
  void *argument = va_arg(arguments, void *);
  va_end(arguments);
  if (command == F_OFD_GETLK || command == F_OFD_SETLK) {
    errno = EINVAL;
    return -1;
  }
  int (*real)(int, int, ...) = dlsym(RTLD_NEXT, "fcntl");
  return real(file, command, argument);
}
