/* `make wheel` puts this before every file, so that the wheel loads with glibc 2.17.
 *
 * The linker would ask for the newest version of each function, and these three got one in glibc
 * 2.29. Their first versions give the same values. If auditwheel refuses the wheel, `objdump -T` on
 * the extension shows which function to add. */
#ifndef MANYLINUX_H
#define MANYLINUX_H

#ifdef __x86_64__
#define FIRST_GLIBC "GLIBC_2.2.5"
#else
#define FIRST_GLIBC "GLIBC_2.17"
#endif

__asm__(".symver exp, exp@" FIRST_GLIBC);
__asm__(".symver log, log@" FIRST_GLIBC);
__asm__(".symver pow, pow@" FIRST_GLIBC);

#endif
