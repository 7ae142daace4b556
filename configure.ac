AC_INIT([procamp], [1.2.0])
AC_CONFIG_SRCDIR([lib/procamp.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([m4])
AM_INIT_AUTOMAKE([foreign subdir-objects serial-tests tar-ustar dist-xz no-dist-gzip -Wall -Wno-portability])
AM_SILENT_RULES([yes])

AC_PROG_CC
AC_USE_SYSTEM_EXTENSIONS
AC_SYS_LARGEFILE
AM_PROG_AR
LT_INIT([disable-static])
PKG_PROG_PKG_CONFIG
PKG_INSTALLDIR

dnl PROCAMP_FEATURE(name, help): --enable-name is yes, no, or auto for "if its libraries are there".
AC_DEFUN([PROCAMP_FEATURE], [AC_ARG_ENABLE([$1], [AS_HELP_STRING([--disable-$1], [$2])], [], [enable_$1=$3])])

dnl PROCAMP_OPTIONAL(name, variable prefix, modules)
AC_DEFUN([PROCAMP_OPTIONAL], [
  AS_CASE([$enable_$1],
    [yes], [PKG_CHECK_MODULES([$2], [$3])],
    [auto], [PKG_CHECK_MODULES([$2], [$3], [enable_$1=yes], [enable_$1=no])])])

dnl PROCAMP_DIR(name, default, what goes there)
AC_DEFUN([PROCAMP_DIR], [
  AC_ARG_WITH([$1], [AS_HELP_STRING([--with-$1=DIR], [$3 @<:@$2@:>@])], [$1=$withval], [$1='$2'])
  AC_SUBST([$1])])

PROCAMP_FEATURE([daemon], [build only the library], [yes])
PROCAMP_FEATURE([panel], [leave out procamp-panel even if GTK 4 is there], [auto])
PROCAMP_FEATURE([man], [leave out the man pages even if lowdown is there], [auto])
PROCAMP_FEATURE([tests], [leave out the tests even if check is there], [auto])
AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [treat warnings as errors, for developers])])

AS_IF([test "$enable_daemon" = yes], [
  PKG_CHECK_MODULES([SYSTEMD], [libsystemd >= 247])
  PKG_CHECK_MODULES([LIBCONFIG], [libconfig >= 1.5])
  AC_CHECK_LIB([i2c], [i2c_smbus_read_i2c_block_data], [AC_SUBST([I2C_LIBS], [-li2c])],
    [AC_MSG_ERROR([libi2c from i2c-tools 4 is missing. On Debian, install libi2c-dev.])])
  ], [
  enable_panel=no
  enable_man=no
])

PROCAMP_OPTIONAL([panel], [GTK], [gtk4 >= 4.6 gio-unix-2.0])
AS_IF([test "$enable_panel" = yes], [
  AC_CHECK_PROGS([GDBUS_CODEGEN], [gdbus-codegen])
  AS_IF([test -z "$GDBUS_CODEGEN"], [AC_MSG_ERROR([the panel needs gdbus-codegen. Install it, or give --disable-panel.])])
])

AC_CHECK_PROGS([LOWDOWN], [lowdown])
AS_CASE([$enable_man,$LOWDOWN],
  [yes,], [AC_MSG_ERROR([the man pages need lowdown. Install it, or give --disable-man.])],
  [auto,], [enable_man=no],
  [auto,*], [enable_man=yes])

PROCAMP_OPTIONAL([tests], [CHECK], [check])
PKG_CHECK_MODULES([UMOCKDEV], [umockdev-1.0], [have_umockdev=yes], [have_umockdev=no])

AM_CONDITIONAL([DAEMON], [test "$enable_daemon" = yes])
AM_CONDITIONAL([PANEL], [test "$enable_panel" = yes])
AM_CONDITIONAL([MAN], [test "$enable_man" = yes])
AM_CONDITIONAL([UMOCKDEV], [test "$have_umockdev" = yes])
AM_CONDITIONAL([WITH_TESTS], [test "$enable_tests" = yes])

PROCAMP_DIR([systemdsystemunitdir], [${prefix}/lib/systemd/system], [systemd units])
PROCAMP_DIR([sysusersdir], [${prefix}/lib/sysusers.d], [system users])
PROCAMP_DIR([udevrulesdir], [${prefix}/lib/udev/rules.d], [udev rules])
PROCAMP_DIR([modulesloaddir], [${prefix}/lib/modules-load.d], [modules to load at boot])
PROCAMP_DIR([bashcompletiondir], [${datadir}/bash-completion/completions], [bash completion])
PROCAMP_DIR([dbuspolicydir], [${datadir}/dbus-1/system.d], [the bus policy])

WARNING_CFLAGS='-Wall -Wextra -Wconversion -Wshadow -Wformat=2 -Wundef -Wwrite-strings -Wvla'
WARNING_CFLAGS="$WARNING_CFLAGS -Wstrict-prototypes -Wmissing-prototypes -Wpointer-arith"
WARNING_CFLAGS="$WARNING_CFLAGS -Wno-unused-parameter -Wno-missing-field-initializers"
AS_IF([test "$enable_werror" = yes], [WARNING_CFLAGS="$WARNING_CFLAGS -Werror"])
AC_SUBST([WARNING_CFLAGS])

AC_DEFINE([PROCAMP_INTERNAL], [1], [Shows what procamp.h keeps from other programs.])

AC_CONFIG_HEADERS([config.h])
AC_CONFIG_FILES([Makefile lib/libprocamp.pc])
AC_OUTPUT

AC_MSG_NOTICE([daemon: $enable_daemon, panel: $enable_panel, man pages: $enable_man, tests: $enable_tests])
