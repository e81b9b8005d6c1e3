Option Explicit
Option Private Module

Private described As Boolean

Public Sub DescribeFunctions()
    ' Excel refuses while no workbook is on show, as at start-up, so each button tries again.
    If described Then Exit Sub
    On Error GoTo Later
{calls}
    described = True
Later:
    ThisWorkbook.Saved = True
End Sub

Private Sub Describe(ByVal functionName As String, ByVal words As String, ByVal argumentWords As Variant)
    #If Mac Then
    #Else
        Application.MacroOptions Macro:="'" & ThisWorkbook.Name & "'!" & functionName, Description:=words, _
            Category:={tab}, ArgumentDescriptions:=argumentWords
    #End If
End Sub
