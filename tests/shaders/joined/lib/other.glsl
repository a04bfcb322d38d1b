#define EXTRA 5u
