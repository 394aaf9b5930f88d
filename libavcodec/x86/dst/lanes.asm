;******************************************************************************
;* What the DST arithmetic coders' kernels share
;*
;* This file is part of FFmpeg.
;*
;* FFmpeg is free software; you can redistribute it and/or
;* modify it under the terms of the GNU Lesser General Public
;* License as published by the Free Software Foundation; either
;* version 2.1 of the License, or (at your option) any later version.
;*
;* FFmpeg is distributed in the hope that it will be useful,
;* but WITHOUT ANY WARRANTY; without even the implied warranty of
;* MERCHANTABILITY or FITNESS FOR A PARTICULAR PURPOSE.  See the GNU
;* Lesser General Public License for more details.
;*
;* You should have received a copy of the GNU Lesser General Public
;* License along with FFmpeg; if not, write to the Free Software
;* Foundation, Inc., 51 Franklin Street, Fifth Floor, Boston, MA 02110-1301 USA
;******************************************************************************

struc Tables ; DSTRangeTables
    .k:     resb 4096
    .shift: resb 4096
endstruc

; Invoke a macro with 0 .. count - 1 as its first argument.
%macro FOR_EACH 2-3 ; macro, count, second argument
%assign %%i 0
%rep %2
    %if %0 == 3
        %1 %[%%i], %3
    %else
        %1 %[%%i]
    %endif
    %assign %%i %%i + 1
%endrep
%endmacro
