@echo off
rem Installs or upgrades xl-annual for this user. With /S it never waits for a key.
if not exist "%~dp0setup\python.exe" goto unzip
"%~dp0setup\python.exe" -I -B -m xl_annual.excel.install.bundled install %*
if %errorlevel% equ 0 exit /b 0
if %errorlevel% equ 2 exit /b 2
echo The installer could not run. Download xl-annual again, or ask IT whether security software blocks it.
goto failed

:unzip
echo Unzip the download first: right-click it and choose Extract All. Then double-click Install in the new folder.

:failed
if /i not "%~1"=="/S" pause
exit /b 1
