@echo off
rem Installs or upgrades xl-annual for this user. With /S it never waits for a key.
rem Without Python the user's language is unknown, so these words come in all four. They need no accent.
if not exist "%~dp0setup\python.exe" goto unzip
"%~dp0setup\python.exe" -I -B -m xl_annual.excel.install.bundled install %*
if %errorlevel% equ 0 exit /b 0
if %errorlevel% equ 2 exit /b 2
echo The installer could not run. Download xl-annual again, or ask IT whether security software blocks it.
echo.
echo L'installation n'a pas pu se lancer. Reprenez une copie de xl-annual, ou demandez au service informatique si un antivirus la bloque.
echo.
echo No se pudo ejecutar el instalador. Descargue xl-annual de nuevo, o pregunte al servicio de TI si un antivirus lo bloquea.
echo.
echo Die Installation konnte nicht starten. Laden Sie xl-annual erneut herunter, oder fragen Sie Ihre IT, ob ein Virenschutz sie blockiert.
goto failed

:unzip
echo Unzip the download first: right-click it and choose Extract All. Then double-click Install in the new folder.
echo.
echo Commencez par extraire le fichier ZIP : clic droit, puis Extraire tout. Double-cliquez ensuite sur Install dans le nouveau dossier.
echo.
echo Descomprima primero la descarga: haga clic derecho y elija Extraer todo. Luego haga doble clic en Install en la nueva carpeta.
echo.
echo Entpacken Sie zuerst den Download: Rechtsklick, dann Alle extrahieren. Doppelklicken Sie danach im neuen Ordner auf Install.

:failed
if /i not "%~1"=="/S" pause
exit /b 1
