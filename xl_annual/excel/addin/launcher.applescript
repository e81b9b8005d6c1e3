-- Lets sandboxed Excel start xl-annual, and nothing else: the request only supplies quoted arguments.
-- Returns "" once Python is under way, or else "missing", which the add-in puts into words.

on pressButton(requestText)
	set pythonPath to {python}
	set AppleScript's text item delimiters to ","
	-- An older add-in names no language, and is in English.
	set {buttonName, bookName, choiceName, languageCode} to text items of (requestText & ",en")
	set AppleScript's text item delimiters to ""
	set startPython to "cd / && " & (quoted form of pythonPath) & " -E -P "
	try
		do shell script startPython & "-c 'import xl_annual.excel'"
	on error
		return "missing"
	end try
	set shellWords to (quoted form of buttonName) & " " & (quoted form of ("--book=" & bookName)) & " " & (quoted form of ("--choice=" & choiceName)) & " " & (quoted form of ("--language=" & languageCode))
	do shell script "(" & startPython & "-m xl_annual.excel " & shellWords & ") > /dev/null 2>&1 &"
	return ""
end pressButton
