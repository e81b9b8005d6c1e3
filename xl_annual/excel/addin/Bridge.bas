Option Explicit
Option Private Module

' Worksheet functions reach Python through xlwings' DLL, which exists for Windows only.

#If Mac Then
#Else
    Private Declare PtrSafe Function LoadLibraryW Lib "kernel32" (ByVal fileName As LongPtr) As LongPtr
    #If Win64 Then
        Private Const DLL_NAME As String = "xlwings64-{xlwings}.dll"
        Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "xlwings64-{xlwings}.dll" _
            (ByRef result As Variant, ByVal commandLine As String, ByVal mode As Long) As Long
    #Else
        Private Const DLL_NAME As String = "xlwings32-{xlwings}.dll"
        Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "xlwings32-{xlwings}.dll" _
            (ByRef result As Variant, ByVal commandLine As String, ByVal mode As Long) As Long
    #End If
#End If

Public Function CallPython(ByVal functionName As String, ByVal arguments As Variant) As Variant
    #If Mac Then
        CallPython = {windows_only}
    #Else
        On Error GoTo Failed
        ' xlwings looks for embedded code in the workbook that it is given, so it is given the add-in.
        CallPython = Server().CallUDF("xl_annual.excel.functions", (functionName), (arguments), ThisWorkbook, _
            Application.Caller)
        Exit Function
Failed:
        CallPython = {unreachable}
    #End If
End Function

#If Mac Then
#Else
Private Function Server() As Object
    Dim dllPath As String, commandLine As String, result As Variant

    dllPath = DllFolder() & "\" & DLL_NAME
    If LoadLibraryW(StrPtr(dllPath)) = 0 Then Err.Raise 53
    commandLine = """" & PythonPath() & """ -E -P -m xl_annual.excel.functions {language} $(CLSID)"
    If XLPyDLLActivateAuto(result, commandLine, 1) <> 0 Then Err.Raise 429
    Set Server = result
End Function
#End If
