#ifndef QUALITY
#error choose a QUALITY
#endif
