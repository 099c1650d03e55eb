// Debian's static LLVM calls these functions, which not every system has. Linked into the driver, they free it of
// ncurses and of glibc 2.36.
#include <stddef.h>
#include <stdint.h>
#include <sys/random.h>

// LLVM asks terminfo only whether it may colour its messages, and takes a failed set-up for a no.
int setupterm(const char* name, int descriptor, int* status) { return -1; }
int tigetnum(const char* capability) { return -1; }
void* set_curterm(void* terminal) { return NULL; }
int del_curterm(void* terminal) { return 0; }

// It names temporary files.
uint32_t arc4random(void) {
    uint32_t number = 0;
    while (getrandom(&number, sizeof number, 0) < 0) {
    }
    return number;
}
