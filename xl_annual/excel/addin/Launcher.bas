Option Explicit
Option Private Module

' Starts Python. xlwings' RunPython is not used, because it takes settings from the active workbook and its
' folder, and puts the workbook's name and path into a shell command. Here the name travels as hex digits.

Public Sub RunButton(ByVal buttonName As String, ByVal choice As String)
    Dim book As String, fault As String

    On Error GoTo Failed
    If Not ActiveWorkbook Is Nothing Then book = AsHex(ActiveWorkbook.Name)
    Application.StatusBar = Starting()
    #If Mac Then
        ' Excel answers no Apple events during a macro, so the script returns while Python is still at work.
        fault = AppleScriptTask("xl-annual.applescript", "pressButton", _
            buttonName & "," & book & "," & AsHex(choice) & "," & RibbonLanguage())
        If fault = "" Then
            Application.OnTime Now + TimeSerial(0, 0, 15), "'" & ThisWorkbook.Name & "'!ClearStarting"
            Exit Sub
        End If
        fault = {missing}
    #Else
        DescribeFunctions
        fault = RunOnWindows(buttonName & " --book=" & book & " --choice=" & AsHex(choice) & _
            " --language=" & RibbonLanguage())
    #End If
    GoTo Finished

Failed:
    fault = {blocked}
    Resume Finished

Finished:
    On Error GoTo 0
    ClearStarting
    If fault <> "" Then MsgBox fault & vbNewLine & vbNewLine & {mend}, vbExclamation, "xl-annual"
End Sub

Public Sub ClearStarting()
    ' Any other text is a run's progress.
    If CStr(Application.StatusBar) = Starting() Then Application.StatusBar = False
End Sub

Private Function Starting() As String
    Starting = {working}
End Function

#If Mac Then
#Else
Private Function RunOnWindows(ByVal arguments As String) As String
    Dim commandLine As String, exitCode As Long

    If Not CreateObject("Scripting.FileSystemObject").FileExists(PythonPath()) Then
        RunOnWindows = {moved}
        Exit Function
    End If
    ' -E and -P keep the environment and the current folder out of Python's search for modules.
    commandLine = """" & PythonPath() & """ -E -P -m xl_annual.excel " & arguments & " --hwnd=" & Application.Hwnd
    exitCode = CreateObject("WScript.Shell").Run(commandLine, 0, True)
    If exitCode <> 0 Then RunOnWindows = {stopped}
End Function
#End If

Private Function AsHex(ByVal words As String) As String
    Dim i As Long, digits As String

    For i = 1 To Len(words)
        digits = digits & Right$("000" & Hex$(AscW(Mid$(words, i, 1))), 4)
    Next i
    AsHex = digits
End Function
