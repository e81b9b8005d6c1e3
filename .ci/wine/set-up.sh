# Sourced. Makes a Windows of its own in $scratch, from Debian's Wine and conda-forge's Python for Windows.

export WINEPREFIX=$scratch/prefix WINEDEBUG=-all LC_ALL=C.UTF-8
# Wine's own C runtime lacks functions that NumPy calls. Its manager of drives doubles the time to open a file.
# The rest would open windows or write menus.
export WINEDLLOVERRIDES='ucrtbase=n,b;mountmgr.sys,winedbg.exe,winemenubuilder.exe,mscoree,mshtml=d'
unset "${!PYTHON@}"
user='Zoë Example'
profile=$WINEPREFIX/drive_c/users/$user

# Python under Wine cannot use a file for a standard stream, so all three are pipes.
# The console of a process that a test has killed can hold them open, so a mark ends the output.
# Windows' code pages are not UTF-8, so only ASCII is passed on.
windows() {
    (
        trap 'echo "<end of output>"' EXIT
        true | USER=$user HOME=$scratch/home timeout "${patience:-600}" wine "$@"
    ) 2>&1 | LC_ALL=C sed -u 's/[\x80-\xff]/?/g; /<end of output>$/ { s///; /^$/Q; q }'
}

install_wine() {
    command -v wine >/dev/null && command -v x86_64-w64-mingw32-ld >/dev/null && return
    local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq)
    [ "$(id -u)" = 0 ] || apt=(sudo -n "${apt[@]}")
    "${apt[@]}" update
    "${apt[@]}" install -y --no-install-recommends wine wine64 binutils-mingw-w64-x86-64 >/dev/null
}

make_prefix() {
    mkdir -p "$scratch/home"
    windows winecfg -v win10 >/dev/null
    rm -rf "$profile/Documents" # which may be a link to the home folder
    mkdir "$profile/Documents"
    # Libraries written in Rust need this one function, which Wine 8 has under another name.
    printf 'LIBRARY bcryptprimitives.dll\nEXPORTS\nProcessPrng = advapi32.SystemFunction036\n' >"$scratch/prng.def"
    x86_64-w64-mingw32-as -o "$scratch/empty.o" /dev/null
    x86_64-w64-mingw32-ld --shared -e 0 -o "$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll" \
        "$scratch/empty.o" "$scratch/prng.def"
}

fetch_python() {
    micromamba create --quiet --yes --prefix "$scratch/python" --override-channels --channel conda-forge \
        --platform win-64 "python=$(python -c 'from bundle.interpreter import VERSION; print(VERSION)')" >/dev/null
}

# Wine starts its desktop and services for the first program that needs them, whose pipes they then hold open.
# So one program that has no pipes stays until the end.
log_on() {
    wineserver -w
    cp --remove-destination "$scratch/python/ucrtbase.dll" "$WINEPREFIX/drive_c/windows/system32/"
    USER=$user HOME=$scratch/home wine "$scratch/python/python.exe" -c '
import os, sys, time
os.add_dll_directory(sys.prefix + "/Library/bin")
import ctypes
ctypes.windll.user32.GetDesktopWindow()
open(sys.prefix + "/ready", "w").close()
time.sleep(7200)' </dev/null >/dev/null 2>&1 &
    timeout 120 bash -c 'until [ -e "$0" ]; do sleep 0.1; done' "$scratch/python/ready"
}
