#pragma once
float half_of(float whole) { return whole / 2.0; }
